import { existsSync } from 'node:fs'
import { csvRow } from '@shared/util/csv'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import type { Job } from '../../system/job'
import { type Write, writeStreamed } from '../../system/write-file'
import { annotationsOf } from '../annotation-list'
import type { Exporter, ExportRequest } from '../format'
import { markerPath, markerText } from './marker-file'
import { MAX_CELL_BYTES, writeRows } from './number-bytes'
import { RowMerger } from './row-merger'

const BLOCK_CELLS = 16_384
// Each write goes through the thread pool, so blocks are gathered up to this size.
const PIECE_BYTES = 1024 * 1024

function heading(channel: Channel, all: readonly Channel[]): string {
  const shared = all.some((other) => other !== channel && other.name === channel.name)
  return `${channel.name}${shared ? ` (${channel.sourceId})` : ''}${channel.unit && ` [${channel.unit}]`}`
}

async function writeSamples(request: ExportRequest, write: Write, job: Job): Promise<void> {
  const { channels, session } = request
  const { origin } = session
  const untimed = channels.some((channel) => channel.untimed)
  const [first, last] = [Math.max(origin, request.from), Math.min(session.end, request.to)]
  const rows = new RowMerger(channels, [request.from, request.to], untimed ? NaN : origin)
  const cells = new Float64Array(BLOCK_CELLS)
  // One piece is filled while the other is being written.
  const pieces = [0, 1].map(() => new ArrayBuffer(PIECE_BYTES + BLOCK_CELLS * MAX_CELL_BYTES))
  let writing = write(csvRow(['time_s', ...channels.map((channel) => heading(channel, channels))]))
  for (let number = 0; rows.time !== Infinity; number++) {
    const piece = pieces[number % 2]
    // A failure is thrown at the next await, and must not count as unhandled before that.
    writing.catch(() => {})
    let length = 0
    while (length < PIECE_BYTES && rows.time !== Infinity) {
      length += writeRows(new DataView(piece, length), rows.fill(cells), rows.width)
      await job.checkpoint(Math.min(1, (rows.time - first) / (last - first)))
    }
    await writing
    writing = write(new Uint8Array(piece, 0, length))
  }
  await writing
}

const trafficHint = ({ events }: ExportRequest['session']): string =>
  events.length > 0 ? ' To get its traffic, use "vitalbench decode", or Export in the window.' : ''

export default {
  extension: '.csv',
  title: 'CSV',
  async write(request, job) {
    if (request.channels.length === 0)
      throw new UserError(`There are no samples to export.${trafficHint(request.session)}`)
    const annotations = await annotationsOf(request)
    const beside = markerPath(request.path)
    // The markers of an earlier export must not stay beside a new table.
    const marked = annotations.length > 0 || existsSync(beside)
    if (marked) request.claim(beside)
    await writeStreamed(request.path, (write) => writeSamples(request, write, job))
    if (marked) await writeStreamed(beside, (write) => write(markerText(annotations, request.session.origin)))
    return marked ? [request.path, beside] : [request.path]
  },
} satisfies Exporter
