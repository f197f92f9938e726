import type { Capture } from '@shared/analysis/boards/capture'
import { unlessCancelled } from '@shared/util/errors'
import type { InputFile } from '../../formats/format'
import { readRange } from '../../formats/input-file'
import { readReceived, type Received } from '../../formats/received-bytes'
import { startsLikeMcap } from '../../recording/mcap/sections'
import { Job } from '../../system/job'
import { CAPTURE_BYTES, Deliveries } from './deliveries'

/** From `offset` on, what a recording's source received (the first to send, if none is named), or a plain file's bytes. */
export async function readCapture(file: InputFile, sourceId: string | undefined, offset: number): Promise<Capture> {
  const deliveries = new Deliveries()
  if (!startsLikeMcap(file.head)) {
    deliveries.add(await readRange(file.path, offset, CAPTURE_BYTES), NaN)
    return deliveries.capture(false, 'first')
  }
  const job = new Job()
  const found = { keepsPackets: false, bytes: 0 }
  const take = (some: Received[]): void => {
    for (const { source, port, bytes, time } of some) {
      if (source.sourceId !== (sourceId ??= source.sourceId) || port !== '') continue
      if (deliveries.isFull) return job.cancel()
      found.keepsPackets = source.link.keepsPackets === true
      if ((found.bytes += bytes.length) > offset) deliveries.add(bytes, time)
    }
  }
  await readReceived(file.path, take, job).catch(unlessCancelled)
  return deliveries.capture(found.keepsPackets, 'first')
}
