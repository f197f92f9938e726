import { expect, it } from 'vitest'
import { allDevices } from '@main/devices/registry'
import { startRecording } from '@shared/api/session'
import { injectFault } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'
import { contents, readAll } from '../../support/decode'

it.each(allDevices.map(({ id }) => id))(
  '%s replays the values seen live, from mid-stream and through faults',
  async (device) => {
    const { bench, clock, call, simulate } = openWorkbench()
    const sourceId = await simulate(device)
    await clock.advance(2.345)
    const { session } = bench.live
    const before = session.channels.map(({ length }) => length)
    const path = await call(startRecording)
    for (const fault of ['corrupt-byte', 'drop-byte', 'unplug'] as const) {
      await clock.advance(1.5)
      await call(injectFault, { sourceId, fault })
    }
    await clock.advance(3)
    await bench.live.stop()
    session.finish()

    const live = contents(session)
    const replay = await readAll(path)
    expect(replay.values).toEqual(
      Object.fromEntries(session.channels.map(({ name }, at) => [name, live.values[name].slice(before[at])])),
    )
    expect(replay.events.map(({ name }) => name)).toContain('link lost')
    expect(replay.problems.join()).not.toMatch(/decoder failed/)
  },
)
