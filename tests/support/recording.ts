import { readFileSync } from 'node:fs'
import { startRecording, stopRecording } from '@shared/api/session'
import { openWorkbench } from './workbench'

/** Records a simulated device on a manual clock. */
export async function recordSimulated(device: string, seconds: number, settings = {}) {
  const workbench = openWorkbench()
  await workbench.simulate(device, settings)
  const path = await workbench.call(startRecording)
  await workbench.clock.advance(seconds)
  await workbench.call(stopRecording)
  return { ...workbench, path, bytes: readFileSync(path) }
}
