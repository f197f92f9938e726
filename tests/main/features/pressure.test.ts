import { describe, expect, it } from 'vitest'
import { verify } from '@shared/analysis/pressure/calibration/verification'
import { applyCalibration, importCalibrations, listCalibrations } from '@shared/api/pressure/records'
import { cuffHistory, viewCuff } from '@shared/api/pressure/oscillometry'
import * as api from '@shared/api/pressure/gauge'
import { readings } from '@shared/api/session'
import { disconnectSource } from '@shared/api/sources'
import { openRig } from '../../support/rig'

const pressureOf = (rig) => rig.latest(readings).find(({ quantity }) => quantity === 'pressure')
const historyOf = (rig) => rig.call(listCalibrations, { quantity: 'pressure' })

describe('the calibration wizard', () => {
  it('finds the rig’s gain, offset, bow and hysteresis, and applies them live', async () => {
    const rig = await openRig({ bow: 2, hysteresis: 1, gainError: 0 })
    expect(pressureOf(rig)).toMatchObject({ value: null, reason: 'Not calibrated' })
    const record = await rig.calibrate([0, 300, 150, 0, 150])
    expect(record.gain * 2000).toBeCloseTo(1, 3)
    expect(record.offset).toBeCloseTo(-12, 1)
    expect(record.points.map(({ direction }) => direction)).toEqual(['up', 'up', 'down', 'down', 'up'])
    expect(verify(record)).toMatchObject({
      pass: true,
      nonLinearity: expect.closeTo(2, 1),
      hysteresis: expect.closeTo(1, 1),
    })
    expect(pressureOf(rig).value).toBeCloseTo(151.5, 1)
  })

  it.each([
    [{ fault: 'blocked' }, 3.5, /lost in noise.*hose is blocked/],
    [{ fault: 'clipped' }, 3.5, /ADC is clipped.*1048575/],
    [{ fault: 'stalled' }, 3.5, /stalled/],
    [{}, 1, /Not steady/],
    [{ mode: 'sealed', leak: 60 }, 5, /Not steady/],
  ])('refuses the span with %o after %d s', async (controls, seconds, cause) => {
    const rig = await openRig()
    await rig.call(api.startRun, { ...rig.on, sensor: 'S-1' })
    await rig.call(api.takePoint, rig.on)
    await rig.set({ pressure: 300, ...controls }, seconds)
    await expect(rig.call(api.takePoint, rig.on)).rejects.toThrow(cause)
    await expect(rig.call(api.saveRun, rig.on)).rejects.toThrow(/nothing to save/)
  })

  it('warns of a reversed sensor, takes a typed span, and refits by least squares', async () => {
    const rig = await openRig({ fault: 'reversed', bow: 4, hysteresis: 0 })
    await rig.call(api.startRun, { ...rig.on, sensor: 'S-1' })
    for (const pressure of [0, 287.5]) await rig.take(pressure)
    const { run } = await rig.status()
    expect(run.warnings.join()).toMatch(/reversed/)
    expect(verify(run.draft).pass).toBeNull()
    await rig.take(150)
    expect(verify((await rig.status()).run.draft).pass).toBe(false)
    await rig.call(api.changeRun, { ...rig.on, fit: 'least-squares' })
    // The fit brings every point within the limit, but the middle one no longer checks it.
    const refitted = verify((await rig.status()).run.draft)
    expect([refitted.pass, refitted.maxError]).toEqual([null, expect.closeTo(2.7, 0)])
  })

  it('leaves the old calibration in force when cancelled, and shows the drift as found', async () => {
    const rig = await openRig()
    await rig.calibrate()
    await rig.set({ offset: 17.15 })
    await rig.call(api.startRun, { ...rig.on, sensor: 'S-1' })
    for (const pressure of [0, 300]) await rig.take(pressure)
    expect(verify((await rig.status()).run.draft)).toMatchObject({
      asFoundMaxError: expect.closeTo(5, 1),
      asFoundPass: false,
    })
    await rig.call(api.cancelRun, rig.on)
    expect(pressureOf(rig).value).toBeCloseTo(305, 1)
    expect(await historyOf(rig)).toHaveLength(1)
  })

  it('suggests 40 kPa as the span on a gauge in kPa', async () => {
    const rig = await openRig()
    await rig.call(api.setLimits, { unit: 'kPa' })
    await rig.call(api.startRun, { ...rig.on, sensor: 'S-1' })
    await rig.call(api.takePoint, rig.on)
    expect((await rig.status()).run.reference).toBeCloseTo(300.0248, 4)
  })

  it('verifies a calibration without changing its line', async () => {
    const rig = await openRig()
    const { gain, offset } = await rig.calibrate()
    await expect(rig.call(api.startRun, { ...rig.on, sensor: 'S-2', verifyOnly: true })).rejects.toThrow(
      /no calibration/,
    )
    await rig.call(api.startRun, { ...rig.on, sensor: 'S-1', verifyOnly: true })
    for (const pressure of [250, 100, 0]) await rig.take(pressure)
    const record = await rig.call(api.saveRun, rig.on)
    expect(record).toMatchObject({ gain, offset, method: 'verification' })
    expect(verify(record).pass).toBe(true)
  })

  it('certifies nothing from one point at zero, and fails a gain that is 18 % low', async () => {
    const rig = await openRig({ gainError: 0 })
    await rig.calibrate()
    await rig.set({ gainError: -18 })
    await rig.call(api.startRun, { ...rig.on, sensor: 'S-1', verifyOnly: true })
    await rig.take(0)
    expect(verify((await rig.status()).run.draft)).toMatchObject({ pass: null, asFoundPass: null })
    await rig.take(50)
    expect(verify(await rig.call(api.saveRun, rig.on)).pass).toBe(false)
  })

  it('takes one point from one reading, and does not start over unasked', async () => {
    const rig = await openRig()
    await rig.call(api.startRun, { ...rig.on, sensor: 'S-1' })
    for (const pressure of [0, 300, 150]) await rig.take(pressure)
    for (const seconds of [0, 0.2, 5]) {
      await rig.clock.advance(seconds)
      await expect(rig.call(api.takePoint, rig.on)).rejects.toThrow(/last point was taken from this reading/)
    }
    await expect(rig.call(api.startRun, { ...rig.on, sensor: 'S-1' })).rejects.toThrow(/under way, with 3 points/)
    // A sensor that is stuck must still be able to fail.
    await rig.call(api.changeRun, { ...rig.on, reference: 100 })
    await rig.call(api.takePoint, rig.on)
    expect(verify((await rig.status()).run.draft).pass).toBe(false)
  })

  it.each([false, true])(
    'keeps its points when the rig is connected again (another device live: %s)',
    async (other) => {
      const rig = await openRig()
      if (other) await rig.simulate('text')
      await rig.call(api.startRun, { ...rig.on, sensor: 'S-1' })
      for (const pressure of [0, 300]) await rig.take(pressure)
      await rig.call(disconnectSource, { sourceId: rig.on.channelId.split('/')[0] })
      expect(rig.bench.unfinishedWork).toEqual(['the calibration'])
      const on = { channelId: `${await rig.simulate('cuff', {}, { pressure: 150 })}/pressure` }
      await rig.clock.advance(4)
      expect((await rig.call(api.pressureStatus, on)).run).toMatchObject({
        points: 2,
        warnings: [expect.stringMatching(/connected again/)],
      })
      await rig.call(api.changeRun, { ...on, reference: 150 })
      await rig.call(api.takePoint, on)
      expect(verify(await rig.call(api.saveRun, on)).pass).toBe(true)
      expect(rig.bench.unfinishedWork).toEqual([])
    },
  )

  it('asks before it continues on another rig', async () => {
    const rig = await openRig()
    await rig.call(api.startRun, { ...rig.on, sensor: 'S-1' })
    await rig.take(0)
    await rig.call(disconnectSource, { sourceId: rig.on.channelId.split('/')[0] })
    await rig.simulate('text')
    await rig.clock.advance(1)
    const on = { channelId: rig.bench.live.session.channels[0].id }
    expect(await rig.call(api.pressureStatus, on)).toMatchObject({
      run: null,
      interrupted: { sensor: 'S-1', points: 1 },
    })
    await rig.call(api.continueRun, on)
    expect(await rig.call(api.pressureStatus, on)).toMatchObject({ run: { points: 1 }, interrupted: null })
  })

  it.each([
    [{ gain: 0.1, offset: -170000 }, /far below/],
    [{ gain: 0.1, offset: 0 }, /far above/],
  ])('shows no pressure with another sensor’s calibration, %o, and can replace it', async (line, where) => {
    const rig = await openRig()
    const bytes = new Uint8Array(Buffer.from(JSON.stringify({ ...line, sensor: 'S-1' })))
    await rig.call(importCalibrations, { name: 'other.json', bytes })
    await rig.call(applyCalibration, { ...rig.on, id: (await historyOf(rig))[0].id })
    expect(pressureOf(rig)).toMatchObject({ value: null, reason: api.MISFIT })
    expect((await rig.status()).gauge).toMatchObject({
      calibrated: false,
      problem: { message: expect.stringMatching(where) },
    })
    await expect(rig.call(api.startLeakTest, rig.on)).rejects.toThrow(/does not fit/)
    await rig.calibrate()
    expect(pressureOf(rig).value).toBeCloseTo(300, 0)
  })

  it('re-zeroes without touching the span, but not under pressure', async () => {
    const rig = await openRig()
    const { gain } = await rig.calibrate()
    await expect(rig.call(api.rezero, rig.on)).rejects.toThrow(/Open the valve/)
    await rig.set({ pressure: 0, offset: 16 })
    expect((await rig.call(api.rezero, rig.on)).gain).toBe(gain)
    await expect(rig.call(api.rezero, rig.on)).rejects.toThrow(/just set/)
    expect(pressureOf(rig).value).toBeCloseTo(0, 1)
    expect(await historyOf(rig)).toHaveLength(2)
  })
})

describe('the leak test', () => {
  async function started(leak: number) {
    const rig = await openRig({ leak })
    await rig.calibrate([0, 250, 125])
    await rig.set({ pressure: 250 })
    await rig.set({ mode: 'sealed' }, 1)
    await rig.call(api.startLeakTest, rig.on)
    return rig
  }

  it.each([
    [4, true],
    [9, false],
  ])('counts down, and measures a leak of %d mmHg/min', async (leak, pass) => {
    const rig = await started(leak)
    await rig.clock.advance(15)
    expect((await rig.status()).leak).toMatchObject({ phase: 'measuring', secondsLeft: expect.closeTo(50, 0) })
    await expect(rig.call(api.startLeakTest, rig.on)).rejects.toThrow(/running already/)
    await rig.clock.advance(51)
    await rig.call(api.keepLeakTest, rig.on)
    expect((await historyOf(rig))[0].leak.rate).toBeCloseTo(leak, 0)
    expect(verify((await historyOf(rig))[0]).pass).toBe(pass)
    const { events } = rig.bench.live.session
    expect(events.at(events.length - 1)).toMatchObject({ type: 'leak-test', fields: { pass } })
  })

  it.each([
    [{ pressure: 280 }, /rose/],
    [{ fault: 'stalled' }, /stalled/],
  ])('gives no verdict after %o', async (controls, reason) => {
    const rig = await started(2)
    await rig.clock.advance(7)
    await rig.set(controls)
    expect((await rig.status()).leak).toEqual({ phase: 'broken', reason: expect.stringMatching(reason) })
  })

  it('does not start uncalibrated or from too low a pressure', async () => {
    const rig = await openRig()
    await expect(rig.call(api.startLeakTest, rig.on)).rejects.toThrow(/calibrated sensor/)
    await rig.calibrate([0, 200])
    await expect(rig.call(api.startLeakTest, rig.on)).rejects.toThrow(/Pump to 250/)
  })
})

describe('live oscillometry', () => {
  it.each(['deflation', 'inflation'])('measures the simulated arm during %s, and keeps one result', async (mode) => {
    const rig = await openRig({ bow: 0, hysteresis: 0, systolic: 135, diastolic: 85, inflateTo: 180 })
    await rig.calibrate()
    await rig.set({ mode }, 30)
    expect((await rig.call(viewCuff, { ...rig.on, index: null })).measuring).toBe(true)
    expect(rig.latest(cuffHistory)).toEqual([])
    await rig.clock.advance(28)
    const [result, ...others] = rig.latest(cuffHistory)
    expect(others).toEqual([])
    expect(result).toMatchObject({ phase: mode, source: 'Simulator' })
    for (const [key, truth] of Object.entries({ systolic: 135, diastolic: 85, heartRate: 72 }))
      expect(Math.abs(result[key] - truth)).toBeLessThan(3)
  })

  it('keeps nothing from a moving arm', async () => {
    const rig = await openRig()
    await rig.calibrate()
    await rig.set({ mode: 'deflation', fault: 'movement' }, 50)
    expect((await rig.call(viewCuff, { ...rig.on, index: null })).result.refusal.cause).toBe('movement')
    expect(rig.latest(cuffHistory)).toEqual([])
  })
})
