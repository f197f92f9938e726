import { expect, it } from 'vitest'
import { openFile } from '@shared/api/files'
import { playFile, playStatus, stopPlaying } from '@shared/api/play'
import { startRecording } from '@shared/api/session'
import { openPty } from '../../support/pty'
import { describeWith } from '../../support/suites'
import { until } from '../../support/wait'
import { openWorkbench } from '../../support/workbench'

const OLIMEX_BYTES_PER_SECOND = 256 * 17

describeWith(['socat'], 'sending a recording to a port', () => {
  it('keeps its timing at the chosen speed, runs once at a time, and stops when asked', async () => {
    const { bench, clock, call, latest, simulate } = openWorkbench()
    await simulate('olimex')
    const path = await call(startRecording)
    await clock.advance(4)
    await bench.live.stop()
    await call(openFile, { path })
    const port = await openPty()
    const sending = call(playFile, { port: port.path, speed: 2 })
    await until(() => port.received().length > 0, 'the first bytes')
    await expect(call(playFile, { port: port.path })).rejects.toThrow(/still being sent/)

    await clock.advance(1)
    await until(() => latest(playStatus).seconds > 1.95, 'two seconds of the capture')
    const { bytes, ...status } = latest(playStatus)
    expect(status).toMatchObject({ state: 'sending', baudRate: 57_600, seconds: expect.closeTo(2, 1) })
    expect(bytes / OLIMEX_BYTES_PER_SECOND).toBeCloseTo(2, 1)

    await call(stopPlaying)
    await clock.advance(0.1)
    await sending
    expect(latest(playStatus).state).toBe('stopped')
    await until(() => port.received().length >= latest(playStatus).bytes, 'all that was sent')
  })
})
