import { liveValues } from '@shared/api/live-values'
import { readings } from '@shared/api/session'
import { configureSimulator } from '@shared/api/sources'
import { openWorkbench } from './workbench'

/** A bench with a simulated pulse monitor that has run for some seconds. */
export async function openMonitor({
  seconds = 1,
  settings = {},
  controls = {},
  folder = undefined as string | undefined,
} = {}) {
  const bench = openWorkbench(folder)
  const sourceId = await bench.simulate('ppg-monitor', settings, { temperature: 36.6, ...controls })
  await bench.clock.advance(seconds)
  return {
    ...bench,
    sourceId,
    reading: (wanted: string) => bench.latest(readings).find(({ quantity }) => quantity === wanted),
    keyOf: (label: string) => bench.latest(liveValues).find(({ reading }) => reading.label === label).key,
    /** Changes the simulator's controls, then lets time pass. */
    async set(changes: Record<string, number | boolean | string>, after: number) {
      await bench.call(configureSimulator, { sourceId, controls: changes })
      await bench.clock.advance(after)
    },
  }
}
