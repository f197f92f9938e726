import type { Capture } from '@shared/analysis/boards/capture'
import { Cancelled } from '@shared/util/errors'
import type { InputFile } from '../../formats/format'
import { readRange } from '../../formats/input-file'
import type { SourceEntry } from '../../recording/entry'
import { RecordingReader } from '../../recording/mcap/recording-reader'
import { startsLikeMcap } from '../../recording/mcap/sections'
import { Job } from '../../system/job'
import { CAPTURE_BYTES, Deliveries } from './deliveries'

/** From `offset` on, what a recording's source received (the first one's, if none is named), or a plain file's bytes. */
export async function readCapture(file: InputFile, sourceId: string | undefined, offset: number): Promise<Capture> {
  const deliveries = new Deliveries()
  if (!startsLikeMcap(file.head)) {
    deliveries.add(await readRange(file.path, offset, CAPTURE_BYTES), NaN)
    return deliveries.capture(false, 'first')
  }
  const job = new Job()
  const found: { source?: SourceEntry; bytes: number } = { bytes: 0 }
  const reader = new RecordingReader({
    entry(entry) {
      if (entry.kind === 'source' && entry.sourceId === (sourceId ??= entry.sourceId)) found.source = entry
      if (entry.kind !== 'bytes' || entry.sourceId !== sourceId) return
      if (entry.direction !== 'rx' || entry.port !== '') return
      if (deliveries.isFull) job.cancel()
      else if ((found.bytes += entry.bytes.length) > offset) deliveries.add(entry.bytes, entry.time)
    },
    damage() {},
  })
  await reader.read(file.path, file.size, job).catch((error: unknown) => {
    if (!(error instanceof Cancelled)) throw error
  })
  return deliveries.capture(found.source?.link.keepsPackets === true, 'first')
}
