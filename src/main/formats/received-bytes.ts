import { stat } from 'node:fs/promises'
import { isStream } from '../devices/device'
import { deviceById } from '../devices/registry'
import type { BytesEntry, SourceEntry } from '../recording/entry'
import { RecordingReader } from '../recording/mcap/recording-reader'
import type { Job } from '../system/job'

export interface Received extends BytesEntry {
  readonly source: SourceEntry
}

/** Hands over what the devices of a recording sent, some at a time. Gives a sentence for each damaged part. */
export async function readReceived(
  path: string,
  take: (some: Received[]) => Promise<void> | void,
  job: Job,
): Promise<string[]> {
  const sources = new Map<string, SourceEntry>()
  const waiting: Received[] = []
  const damage: string[] = []
  const reader = new RecordingReader({
    entry(entry) {
      if (entry.kind === 'source') sources.set(entry.sourceId, entry)
      const source = entry.kind === 'bytes' && entry.bytes.length > 0 && sources.get(entry.sourceId)
      if (!source) return
      const device = deviceById(source.device)
      // A serial device's other ports hold only its decoder's state.
      if (isStream(device, entry) && (entry.port === '' || device.baudRate === null))
        waiting.push({ ...entry, source, bytes: new Uint8Array(entry.bytes) })
    },
    damage: (_time, message) => void damage.push(message),
  })
  await reader.read(path, (await stat(path)).size, {
    checkpoint: async (progress) => {
      await take(waiting.splice(0))
      await job.checkpoint(progress)
    },
  })
  await take(waiting)
  return damage
}
