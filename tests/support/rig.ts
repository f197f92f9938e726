import * as api from '@shared/api/pressure/gauge'
import { configureSimulator } from '@shared/api/sources'
import { openWorkbench } from './workbench'

/** The practice rig on a real workbench. */
export async function openRig(controls = {}, folder?: string) {
  const opened = openWorkbench(folder)
  const { call, clock } = opened
  const sourceId = await opened.simulate('cuff', {}, controls)
  const on = { channelId: `${sourceId}/pressure` }
  await clock.advance(3.5)

  async function set(changes: object, seconds = 3.5) {
    await call(configureSimulator, { sourceId, controls: changes })
    await clock.advance(seconds)
  }
  async function take(pressure: number) {
    await set({ pressure })
    await call(api.changeRun, { ...on, reference: pressure })
    await call(api.takePoint, on)
  }
  async function calibrate(pressures = [0, 300]) {
    await call(api.startRun, { ...on, sensor: 'S-1' })
    for (const pressure of pressures) await take(pressure)
    return call(api.saveRun, on)
  }
  return { ...opened, on, set, take, calibrate, status: () => call(api.pressureStatus, on) }
}
