import { basename } from 'node:path'
import { messageOf, UserError } from '@shared/util/errors'
import { findDevice } from '../../devices/registry'
import { readAnnotations } from '../../recording/annotations'
import { writeCut } from '../../recording/cut/cutter'
import { type EntryRange, findRange } from '../../recording/cut/entry-range'
import type { Session } from '../../recording/session'
import type { Job } from '../../system/job'
import type { Exporter, ExportRequest } from '../format'
import { inspectFile } from '../input-file'
import { FileFeed } from './file-feed'

const EVERY_ENTRY: EntryRange = { first: 0, last: Infinity, origin: 0, untimed: false }

const holdsNoBytes = (path: string): UserError =>
  new UserError(
    `${basename(path)} holds no bytes from a device, and a recording is made of those. Export it as .csv, .edf, .bdf or .hea.`,
  )

/** A stated rate is carried as the device's own setting, where it has one. */
function refuseUncarriedRate({ sources }: Session, rate: number | undefined): void {
  if (rate === undefined) return
  for (const { description } of sources.values()) {
    const key = findDevice(description.device)?.rateSetting
    if (key === undefined || description.settings[key] !== rate)
      throw new UserError(
        `A recording of ${description.device} cannot keep a forced rate. Export it without one (--rate), or in another format.`,
      )
  }
}

function refuseUnreadNotes(path: string, { format, startedAtMs }: Session): void {
  try {
    if (format === 'mcap') readAnnotations({ path, startedAtMs })
  } catch (error) {
    throw new UserError(`Nothing was written, since the copy would lack what the notes file holds. ${messageOf(error)}`)
  }
}

async function cutFile(sourcePath: string, request: ExportRequest, job: Job): Promise<void> {
  const { session, options = {}, from, to, path, warn } = request
  if (![...session.sources.values()].some(({ description }) => description.device)) throw holdsNoBytes(sourcePath)
  refuseUncarriedRate(session, options.rate)
  refuseUnreadNotes(sourcePath, session)
  const feed = new FileFeed(await inspectFile(sourcePath), options)
  const cut = { shown: session, feed, from, to }
  const isWhole = from === -Infinity && to === Infinity
  const found = await findRange(cut, job)
  const range = found ?? (isWhole && session.format === 'mcap' ? EVERY_ENTRY : null)
  if (!range) throw isWhole ? holdsNoBytes(sourcePath) : new UserError('No bytes arrived in that time.')
  const seconds = await writeCut(cut, range, path, job)
  for (const [message, { time, isEnd }] of feed.losses)
    if (isEnd ? to >= session.end : time >= range.origin && time <= range.origin + seconds) warn(message)
  if (session.format !== 'mcap' && session.format !== 'bytes')
    warn(
      `The recording holds the device's bytes from ${basename(sourcePath)}, not its comments or the lines that were skipped.`,
    )
}

export default {
  extension: '.mcap',
  title: 'Vitalbench recording',
  async write(request, job) {
    const { session, sourcePath, saveLive, channels, from, to, path, warn } = request
    if (channels.length < session.channels.length) warn('A recording holds the raw bytes, and so every channel.')
    if (sourcePath !== null) await cutFile(sourcePath, request, job)
    else if (!saveLive) throw new UserError('No raw bytes are held for this session.')
    else {
      const { shortfall } = await saveLive(path, from, to, job)
      if (shortfall) warn(shortfall)
    }
    return [path]
  },
} satisfies Exporter
