import { shallowRef } from 'vue'
import type { z } from 'zod'
import { putMarker, startRecording, stopRecording } from '@shared/api/session'
import { connectSource } from '@shared/api/sources'
import type { Marker } from '@shared/model/event'
import { call } from '../host/workbench'
import { layout } from './layout'
import { askBeforeLeavingFile } from './open-file'
import { bench, select } from './session'

export async function connect(connection: z.input<typeof connectSource.args>): Promise<string> {
  await askBeforeLeavingFile()
  const sourceId = await call(connectSource, connection)
  select(sourceId)
  layout.side = layout.bottom = null
  return sourceId
}

export const simulate = (device: string, settings = {}): Promise<string> =>
  connect({ device, settings, link: { kind: 'simulator', options: {} } })

export async function toggleRecording(): Promise<void> {
  if (bench.value.recording) await call(stopRecording, {})
  else if (bench.value.connected > 0) await call(startRecording, {})
}

export interface NewMarker {
  readonly number: number
  readonly made: Promise<Marker>
}

/** The marker that has just been added, while the user may name it. */
export const newMarker = shallowRef<NewMarker | null>(null)
let markerCount = 0

export async function mark(time?: number): Promise<void> {
  // Before the answer comes, since typing may begin at once.
  const marker = { number: ++markerCount, made: call(putMarker, { time }) }
  newMarker.value = marker
  await marker.made
}
