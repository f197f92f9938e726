import { describe, expect, it } from 'vitest'
import { benchChecks, type CheckKind, dropResponsePoint, runCheck, stopCheck } from '@shared/api/bench-checks'
import { readings, session, setChannelSetup } from '@shared/api/session'
import { configureSimulator, configureSource, injectFault } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'
import { contents } from '../../support/decode'

async function on(device: string, settings = {}, controls = {}) {
  const opened = openWorkbench()
  const { clock, call, simulate, latest } = opened
  const [sourceId] = await Promise.all([simulate(device, settings, controls), clock.advance(1)])
  const start = (kind: CheckKind) => call(runCheck, { sourceId, kind })
  const run = async (kind: CheckKind) => (await Promise.all([start(kind), clock.advance(5.5)]))[0]
  /** What the newest samples are taken with. */
  const inForce = () => {
    const { state } = latest(session).sources[0]
    const sampling = state['ads1292r.sampling'] ?? state['wier.config']
    expect(sampling).toBeDefined()
    return sampling
  }
  return { ...opened, sourceId, start, run, inForce }
}

describe.each(['ads1292r', 'wier'])('a bench check on %s', (device) => {
  it('passes the test signal on both channels, puts the settings back and logs the verdict', async () => {
    const { bench, run, inForce } = await on(device)
    const before = inForce()
    const result = await run('test')
    expect(result?.verdict).toBe('pass')
    expect(result?.findings.map(({ measured }) => measured?.toFixed(2))).toEqual(['1.01', '0.98', '1.01', '0.98'])
    expect(inForce()).toEqual(before)
    expect(contents(bench.live.session).events.find(({ type }) => type === 'check')?.fields).toMatchObject({
      check: 'test',
      verdict: 'pass',
    })
  })

  it('keeps the rows of the traffic in order when the samples are ahead of the clock', async () => {
    const { bench, clock, run } = await on(device, { rate: 250 })
    const { live } = bench
    const now = live.now.bind(live)
    clock.after(2, () => (live.now = () => now() - 0.1))
    await run('test')
    const { events } = contents(live.session)
    const times = events.slice(events.findIndex(({ type }) => type === 'check')).map(({ time }) => time)
    expect(times[1] - times[0]).toBeCloseTo(0, 6)
  })

  it('gives no heart rate from the test signal', async () => {
    const { clock, latest, start } = await on(device)
    const heartRate = () => latest(readings).find(({ label }) => label === 'Heart rate')
    await clock.advance(6)
    const finished = start('test')
    await clock.advance(3.5)
    expect(heartRate()).toMatchObject({ value: null, reason: 'The test signal is on.' })
    await Promise.all([finished, clock.advance(6)])
    expect(heartRate().value).toBeCloseTo(72, -1)
  })

  it('takes a point for each step of the generator, and finds the -3 dB point', async () => {
    const { clock, call, latest, sourceId, start } = await on(device, { rate: 250 })
    const finished = start('response')
    for (const generatorHz of [0, 5, 50, 90]) {
      await call(configureSimulator, { sourceId, controls: { generatorHz } })
      await clock.advance(3.2)
    }
    await call(stopCheck, { sourceId })
    const [result] = await Promise.all([finished, clock.advance(0.3)])
    expect(result?.points.map(({ frequency }) => Math.round(frequency))).toEqual([5, 50, 90])
    expect(result?.verdict).toBe('pass')
    expect(Math.abs(result.findings[0].measured - 65.5)).toBeLessThan(1)
    await call(dropResponsePoint, { sourceId, frequency: result.points[2].frequency })
    expect(latest(benchChecks)[sourceId]?.results.response?.verdict).toBe('open')
  })

  it('says so when the link goes, and the settings are back with the link', async () => {
    const { clock, call, sourceId, start, inForce } = await on(device)
    const before = inForce()
    const failed = expect(start('test')).rejects.toThrow(/not connected/)
    await clock.advance(1)
    await call(injectFault, { sourceId, fault: 'unplug' })
    await Promise.all([failed, clock.advance(2)])
    expect(inForce()).toEqual(before)
  })
})

describe('a bench check', () => {
  it('of the noise passes at the datasheet’s level, whatever scale the user has set', async () => {
    const { call, sourceId, run } = await on('ads1292r')
    await call(setChannelSetup, { channelId: `${sourceId}/ch2`, setup: { gain: 1000, unit: 'µV' } })
    const result = await run('noise')
    expect(result?.verdict).toBe('pass')
    expect(result?.findings.map(({ expected }) => expected)).toEqual([1.1, 6.6, 0.9, 5.6])
  })

  it('fails a noisy board and a wrong gain', async () => {
    const { run } = await on('ads1292r', {}, { noise: 2, gainError: 4 })
    expect((await run('noise'))?.summary).toMatch(/Out of limits: ch1 RMS, ch2 RMS/)
    expect((await run('test'))?.summary).toMatch(/Out of limits: ch1 amplitude, ch2 amplitude/)
  })

  it('gives no verdict when it is cancelled or the settings change, and runs one at a time', async () => {
    const { clock, call, sourceId, start } = await on('ads1292r')
    const cancelled = start('noise')
    await expect(start('test')).rejects.toThrow(/running already/)
    await call(stopCheck, { sourceId })
    expect((await Promise.all([cancelled, clock.advance(0.5)]))[0]).toBeNull()
    const failed = expect(start('test')).rejects.toThrow(/settings changed/)
    await clock.advance(1)
    await call(configureSource, { sourceId, settings: { rate: 250 } })
    await Promise.all([failed, clock.advance(0.5)])
  })

  it('of the noise is not offered on a WiER', async () => {
    await expect((await on('wier')).start('noise')).rejects.toThrow(/cannot do that/)
  })
})
