import type { z } from 'zod'
import { putMarker, startRecording, stopRecording } from '@shared/api/session'
import { connectSource } from '@shared/api/sources'
import { call } from '../host/workbench'
import { layout } from './layout'
import { bench, select } from './session'

export async function connect(connection: z.input<typeof connectSource.args>): Promise<string> {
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

export async function mark(time?: number): Promise<void> {
  await call(putMarker, { time })
}
