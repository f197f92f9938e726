import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { importFile } from '@main/formats/import-file'
import { fitSession } from '@main/hosts/cli/calibrate-holds'
import { verify } from '@shared/analysis/pressure/calibration/verification'
import { calibrationDetails } from '@shared/model/calibration'
import { later, tempFile } from '../../../support/clean-up'
import { countsAt, type Gauge, manifoldTable, pumped, type Pumping } from '../../../support/manifold'

const UP_AND_DOWN = [0, 100, 200, 300, 200, 100, 0]

async function fit(table: string, flags = {}) {
  const session = await importFile(tempFile('run.csv', table), {})
  later(() => session.close())
  const all = {
    channel: 'raw',
    referenceChannel: String(session.channels.length - 1),
    fit: 'two-point',
    limit: 3,
  } as const
  const { outcomes, warnings } = await fitSession(session, { ...all, ...flags }, calibrationDetails.parse({}))
  const { record } = outcomes[0]
  return { outcomes, warnings, record, ...(record && verify(record)) }
}
const referencesOf = ({ points }) => points.map(({ reference }) => Math.round(reference / 10) * 10 + 0)
/** How far the points lie from the sensor's true line, in mmHg. */
const trueError = ({ points }) => Math.max(...points.map(({ raw, reference }) => Math.abs(raw / 1000 - 20 - reference)))

describe('points from the holds of a gauge', () => {
  it.each<[string, Gauge, Pumping, number]>([
    ['a fast gauge', { period: 0.05, decimals: 2 }, {}, 0.05],
    ['one reading a second, two seconds late', { period: 1, lag: 2 }, {}, 0.1],
    ['the same with holds of 4 s', { period: 1, lag: 2 }, { hold: 4 }, 0.1],
    ['a reading every two seconds', { period: 2, lag: 1 }, { hold: 8 }, 0.1],
    ['a table that repeats the reading', { period: 1, lag: 1.5, repeats: true }, {}, 0.1],
    ['instant steps', { period: 1, lag: 1.3, repeats: true }, { rate: 1e6 }, 0.1],
    ['slow pumping', { lag: 1 }, { rate: 4 }, 0.15],
    ['a gauge that creeps to its value', { smoothing: 0.8, lag: 0.5 }, { hold: 10 }, 0.25],
    ['a noisy gauge', { period: 1, lag: 1, noise: 0.2 }, { hold: 8 }, 0.4],
    ['whole mmHg on a sagging hold', { decimals: 0, lag: 1 }, { sag: 0.2, hold: 10 }, 0.5],
    ['a leak and a lag', { period: 1, lag: 2, decimals: 2 }, { sag: 0.4, hold: 10 }, 0.12],
    ['overshoot and a lag', { period: 1, lag: 2 }, { overshoot: 12 }, 0.1],
    ['kPa', { heading: 'ref (kPa)', per: 7.500617, decimals: 2, lag: 1 }, {}, 0.1],
    ['mbar', { heading: 'ref [mbar]', per: 0.7500617, lag: 1 }, {}, 0.1],
    ['psi', { heading: 'ref_psi', per: 51.71493, decimals: 3, lag: 1 }, {}, 0.1],
    ['cmH2O', { heading: 'ref (cmH2O)', per: 0.73556, lag: 1 }, {}, 0.1],
    ['inHg', { heading: 'ref (inHg)', per: 25.4, decimals: 3, lag: 1 }, {}, 0.1],
    ['bar', { heading: 'ref (bar)', per: 750.0617, decimals: 4, lag: 1 }, {}, 0.1],
  ])('takes one true point from each hold, with %s', async (_, gauge, pumping, within) => {
    const found = await fit(manifoldTable(pumped(UP_AND_DOWN, pumping), gauge))
    expect(referencesOf(found)).toEqual(UP_AND_DOWN)
    expect(found.points.map(({ direction }) => direction).join()).toBe('up,up,up,up,down,down,down')
    expect(trueError(found)).toBeLessThan(within)
    expect([found.pass, found.warnings]).toEqual([true, []])
    expect(found.points.map(({ fitted }) => Number(fitted)).join('')).toBe('1001000')
  })

  it('never takes a point that is 1 mmHg off, whatever the gauge and the pumping', async () => {
    const between = (min: number, max: number) =>
      fc.integer({ min: 20 * min, max: 20 * max }).map((value) => value / 20)
    const gauges = fc.record({
      period: fc.constantFrom(0.1, 0.5, 1),
      lag: between(0, 3),
      smoothing: between(0, 1),
      noise: between(0, 0.15),
      repeats: fc.boolean(),
    })
    const pumpings = fc.record({
      hold: between(8, 14),
      rate: between(10, 200),
      sag: between(0, 0.4),
      overshoot: between(0, 10),
    })
    const property = fc.asyncProperty(gauges, pumpings, async (gauge, pumping) => {
      const found = await fit(manifoldTable(pumped([0, 150, 300, 80], pumping), gauge))
      expect(trueError(found)).toBeLessThan(1)
      expect(found.points).toHaveLength(4)
    })
    await fc.assert(property, { seed: 17, numRuns: 25 })
  })

  it.each([0.5, 1, 2, 4])('waits for a gauge that is damped by %d s', async (smoothing) => {
    const profile = pumped([0, 75, 300, 150], { hold: 6 * smoothing + 5, overshoot: 7, sag: 0.08 })
    const found = await fit(manifoldTable(profile, { smoothing, lag: 0.3, repeats: true }))
    expect([found.points.length, found.pass, found.warnings]).toEqual([4, true, []])
    expect(trueError(found)).toBeLessThan(0.2)
  })

  it('gives no verdict from holds that are too short for a damped gauge', async () => {
    const table = (holds) => manifoldTable(pumped(holds, { hold: 8 }), { smoothing: 3, lag: 0.3 })
    await expect(fit(table(UP_AND_DOWN))).rejects.toThrow(
      /time constant of about (2\.[89]|3\.[012]) s.*not settled at 10[01] mmHg/,
    )
    const found = await fit(table([0, [150, 25], [300, 25], 150]))
    expect([found.pass, found.tests[0].reason]).toEqual([
      null,
      expect.stringMatching(/150 mmHg: the gauge had not settled/),
    ])
  })

  it.each<[string, Pumping, number[]]>([
    ['an overshoot', { overshoot: 10 }, [0, 150, 300]],
    ['a sag', { sag: 0.1, hold: 12 }, [0, 150, 300]],
    ['the other points', {}, [0, 100, 200, 300]],
  ])('sees the end of the gauge’s range by %s', async (_, pumping, holds) => {
    const found = await fit(manifoldTable(pumped(holds, pumping), { lag: 1, top: 295 }))
    expect([referencesOf(found), found.pass]).toEqual([holds.slice(0, -1), null])
    expect(found.warnings[0]).toMatch(/end of its range.*295 mmHg/)
  })

  it.each([
    [-Infinity, 316_000, 300],
    [24_000, Infinity, 0],
  ])('sees a sensor clipped to %d..%d by its lack of noise', async (low, high, at) => {
    const raw = (pressure, _, random) => Math.max(low, Math.min(high, countsAt(pressure, {}, random)))
    const found = await fit(manifoldTable(pumped(UP_AND_DOWN), {}, { raw }))
    expect(found.tests[0]).toMatchObject({
      pass: null,
      reason: `The sensor has no reading at ${at} mmHg: its ADC was clipped.`,
    })
  })

  it.each([0.8, 1.1, 2])('averages out a ripple of 0.3 mmHg at %d Hz', async (hertz) => {
    const { at, seconds } = pumped([0, 150, 300], { hold: 8 })
    const profile = { seconds, at: (time) => at(time) + 0.3 * Math.sin(2 * Math.PI * hertz * time) }
    const found = await fit(manifoldTable(profile, { period: 0.1, decimals: 2, lag: 0.6 }))
    expect([referencesOf(found), found.pass]).toEqual([[0, 150, 300], true])
    expect(trueError(found)).toBeLessThan(0.15)
  })

  it('warns of a range that falls short of the usual one', async () => {
    const found = await fit(manifoldTable(pumped([0, 100, 200])))
    expect([found.pass, found.warnings]).toEqual([true, [expect.stringMatching(/cover 0 to 200 mmHg, not the usual/)]])
  })

  it('refuses a name that several channels have', async () => {
    const session = await importFile(
      tempFile('run.csv', manifoldTable(pumped([0, 300]), {}, { a: (at) => at, b: (at) => at })),
      {},
    )
    later(() => session.close())
    session.apply({ kind: 'setup', time: 0, channelId: session.channels[1].id, setup: { name: 'a' } })
    const flags = { channel: 'a', referenceChannel: 'ref', fit: 'two-point', limit: 3 } as const
    await expect(fitSession(session, flags, calibrationDetails.parse({}))).rejects.toThrow(/2 channels are named "a"/)
  })

  it('names the cause when a sensor was unplugged after the zero', async () => {
    const gone = (pressure, time, random) => (time > 5.5 ? '' : countsAt(pressure, {}, random))
    const table = manifoldTable(pumped([0, 150, 300]), {}, { raw: (pressure) => countsAt(pressure), gone })
    expect((await fit(table, { channel: 'raw,gone' })).outcomes[1].fault).toMatch(/sent no samples.*cable/)
  })

  it('takes a pressure again only after it was left', async () => {
    const found = await fit(manifoldTable(pumped([0, 150, 152, [200, 0], 150, 300]), { lag: 1 }))
    expect(referencesOf(found)).toEqual([0, 150, 150, 300])
    expect(found.points[2].direction).toBe('down')
  })

  it.each([
    ['at a hold', [13, 22], [0, 300, 200, 100, 0]],
    ['on the way to one', [16.5, 23], [0, 100, 300, 200, 100, 0]],
  ])('takes nothing from a gauge that froze %s', async (_, frozen, left) => {
    const found = await fit(manifoldTable(pumped(UP_AND_DOWN), { lag: 0.5, frozen }))
    expect(referencesOf(found)).toEqual(left)
    expect(found.warnings.join()).toMatch(/gauge stood still while the pressure changed/)
  })

  it('finds hysteresis though the pump stops at other pressures on the way down', async () => {
    const profile = pumped([0, 144, 300, 156, 0])
    const raw = (pressure, time, random) => countsAt(pressure, { bow: time < 22 ? -2 : 2 }, random)
    const found = await fit(manifoldTable(profile, {}, { raw }))
    expect([found.pass, found.maxError, found.hysteresis]).toEqual([
      false,
      expect.closeTo(2, 1),
      expect.closeTo(3.9, 0),
    ])
  })

  it.each([0.5, 0.8, 0.9, 1.1, 1.3, 2].flatMap((speed) => [0, 9].map((lag) => [speed, lag])))(
    'passes no wrong line when the sensor’s clock runs at %d times the gauge’s, with a lag of %d s',
    async (speed, lag) => {
      const profile = pumped([0, 50, 100, 150, 200, 250, 300])
      const raw = (_, time, random) => countsAt(profile.at(speed * time), {}, random)
      const found = await fit(manifoldTable(profile, { lag }, { raw })).catch(() => null)
      expect(found?.pass ? trueError(found) : 0).toBeLessThan(0.2)
    },
  )

  it('goes on after the gauge was unplugged', async () => {
    const found = await fit(manifoldTable(pumped(UP_AND_DOWN), { lag: 1, unplugged: [13, 25] }))
    expect(referencesOf(found)).toEqual([0, 100, 300, 200, 100, 0])
    expect(trueError(found)).toBeLessThan(0.1)
  })

  it('gives no verdict from a gauge that is coarser than the limit', async () => {
    const gauge = { heading: 'ref (psi)', per: 51.71493, decimals: 1, period: 0.1 }
    const found = await fit(manifoldTable(pumped(UP_AND_DOWN), gauge))
    expect(found.pass).toBeNull()
    expect(found.warnings.join()).toMatch(/steps of 5.2 mmHg/)
  })

  it('judges each sensor alone', async () => {
    const sensors = {
      raw: (pressure, _, random) => countsAt(pressure, {}, random),
      bowed: (pressure, _, random) => countsAt(pressure, { bow: 5 }, random),
      dead: (_, __, random) => countsAt(0, {}, random),
      flat: () => 512,
      noisy: (pressure, _, random) => countsAt(pressure, { noise: 6 }, random),
      clipped: (pressure, _, random) => Math.min(262_143, countsAt(pressure, {}, random)),
      railed: (pressure, _, random) => countsAt(Math.min(260, pressure), {}, random),
      unplugged: (pressure, time, random) => (time > 23 ? '' : countsAt(pressure, {}, random)),
      reversed: (pressure, _, random) => -countsAt(pressure, {}, random),
    }
    const table = manifoldTable(pumped(UP_AND_DOWN), { lag: 1.5, period: 1 }, sensors)
    const found = await fit(table, { channel: Object.keys(sensors).join() })
    const verdicts = found.outcomes.map(({ record, fault }) => {
      const { pass, tests } = record ? verify(record) : { pass: fault, tests: [] }
      return pass ?? tests[0].reason
    })
    const dead = expect.stringMatching(/does not follow the gauge/)
    expect(verdicts).toEqual([
      ...[true, false, dead, dead, expect.stringMatching(/noise was above 3 mmHg/)],
      ...['The sensor has no reading at 300 mmHg: its ADC was clipped.', false],
      ...['The sensor has no reading at 300 mmHg: it sent no samples.', true],
    ])
    expect(referencesOf(found)).toEqual(UP_AND_DOWN)
  })

  it('does not pass a lone sensor on the range below its clipping', async () => {
    const raw = (pressure, _, random) => Math.min(262_143, countsAt(pressure, {}, random))
    expect((await fit(manifoldTable(pumped(UP_AND_DOWN), {}, { raw }))).pass).toBeNull()
  })

  it.each<[string, () => string, object, RegExp]>([
    ['the sensor itself', () => manifoldTable(pumped([0, 300])), { channel: 'ref' }, /its own reference/],
    ['a gauge with no unit', () => manifoldTable(pumped([0, 300]), { heading: 'ref' }), {}, /has no unit. State it/],
    ['a gauge in volts', () => manifoldTable(pumped([0, 300]), { heading: 'ref (V)' }), { unit: 'kPa' }, /is in V/],
    ['two units', () => manifoldTable(pumped([0, 300])), { unit: 'kPa' }, /is in mmHg, not in kPa/],
    ['one hold', () => manifoldTable(pumped([0, [300, 0]])), {}, /holds found: 1/],
    ['a large leak', () => manifoldTable(pumped([0, 200, 300], { sag: 2 })), {}, /sags by 0.5 mmHg\/s at most/],
    ['a gauge that never moves', () => manifoldTable(pumped([0, 300]), { frozen: [1, 99] }), {}, /gauge/],
    ['no times', () => 'raw,ref (mmHg)\n' + '5,0\n'.repeat(40) + '9,300\n'.repeat(40), {}, /--rate/],
    [
      'an absolute gauge',
      () => manifoldTable(pumped([760, 900, 1060]), {}, { raw: (pressure) => countsAt(pressure - 760) }),
      {},
      /absolute pressure/,
    ],
    [
      'the sensor’s calibrated copy',
      () =>
        manifoldTable(pumped(UP_AND_DOWN)).replace(
          /^([\d.]+),(\d+),.*/gm,
          (_, time, raw) => `${time},${raw},${raw / 990 - 20}`,
        ),
      {},
      /copy of it/,
    ],
  ])('refuses %s', (_, table, flags, cause) => expect(fit(table(), flags)).rejects.toThrow(cause))
})
