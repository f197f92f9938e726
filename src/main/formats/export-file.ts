import { existsSync } from 'node:fs'
import { extname } from 'node:path'
import { UserError } from '@shared/util/errors'
import { formatNumber } from '@shared/util/format'
import type { Channel } from '../recording/channel'
import type { Session } from '../recording/session'
import type { Job } from '../system/job'
import { refuseIfBeingRead } from '../system/move-file'
import type { ChannelMarks, Exporter, ExportRequest, MarkFinder } from './format'

export const allExporters: readonly Exporter[] = Object.values(
  import.meta.glob<Exporter>('./*/*exporter.ts', { eager: true, import: 'default' }),
)

export function exporterFor(path: string): Exporter {
  const exporter = allExporters.find(({ extension }) => extension === extname(path).toLowerCase())
  if (exporter) return exporter
  const known = allExporters.map(({ extension }) => extension).join(', ')
  throw new UserError(`Cannot tell the format from the name ${path}. End it with one of: ${known}.`)
}

export interface ExportTarget extends Pick<ExportRequest, 'options' | 'saveLive'> {
  readonly path: string
  /** Which existing files may be overwritten: none, the one at `path`, or those beside it too. */
  readonly replace: 'none' | 'target' | 'all'
  readonly sourcePath: string | null
  readonly channels?: readonly Channel[]
  readonly from?: number
  readonly to?: number
  readonly markFinders: readonly MarkFinder[]
  readonly warn: (message: string) => void
}

function refuseEmptyRange(session: Session, channels: readonly Channel[], from: number, to: number): void {
  if (from > to) throw new UserError('The range ends before it starts.')
  const sampled = channels.filter(({ length }) => length > 0)
  const ranges = sampled.map((channel) => channel.indexRange(from, to))
  if (sampled.every(({ spec }) => spec.minor) || ranges.some(([first, end]) => end > first)) return
  const seconds = formatNumber(session.end - session.origin)
  throw new UserError(`The range holds no samples. They lie between 0 and ${seconds} s.`)
}

/** A battery level or a single blood pressure has no rate, and must not keep the signals beside it from being written. */
function withoutOccasional(channels: readonly Channel[], warn: ExportTarget['warn']): readonly Channel[] {
  const occasional = channels.filter(
    ({ spec, length, untimed, sampleRate }) => spec.minor || (length > 0 && !untimed && sampleRate === null),
  )
  if (occasional.length === 0 || occasional.length === channels.length) return channels
  warn(`Left out, as this format needs a sample rate: ${occasional.map(({ name }) => name).join(', ')}. CSV holds all.`)
  return channels.filter((channel) => !occasional.includes(channel))
}

/** Gives the paths written. */
export async function exportFile(session: Session, target: ExportTarget, job: Job): Promise<string[]> {
  const {
    path,
    replace,
    sourcePath,
    warn,
    channels: chosen = [...session.channels],
    from = -Infinity,
    to = Infinity,
  } = target
  const claim = (wanted: string): void => {
    if (!existsSync(wanted)) return
    refuseIfBeingRead(wanted, sourcePath)
    if (replace === 'all' || (replace === 'target' && wanted === path)) return
    throw new UserError(`${wanted} exists already. Choose another name${replace === 'none' ? ', or add --force' : ''}.`)
  }
  const exporter = exporterFor(path)
  const channels = exporter.needsRate ? withoutOccasional(chosen, warn) : chosen
  claim(path)
  await session.formulas.catchUp(job)
  refuseEmptyRange(session, channels, from, to)
  const marks = async (): Promise<ChannelMarks[]> =>
    (await Promise.all(target.markFinders.map((find) => find({ session, channels, from, to }, job)))).flat()
  return exporter.write({ ...target, session, channels, from, to, marks, claim }, job)
}
