import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { Session } from '@main/recording/session'
import * as api from '@shared/api/compare'
import { exportPath, exportSession, openFile } from '@shared/api/files'
import { setDisplayFilter } from '@shared/api/filters'
import { fetchFrame, measureCursors } from '@shared/api/plot'
import { clearBench, session } from '@shared/api/session'
import { fetchSpectrum } from '@shared/api/spectrum'
import { formatDecibels } from '@shared/util/decibels'
import { noiseTable } from '../../support/captures'
import { openWorkbench } from '../../support/workbench'

const [OWN, REFERENCE] = ['s1/ecg', 'reference/s1/ecg']
const inView = { from: 0, to: 10 }
const viewport = { channelIds: [REFERENCE], span: 10, end: 10, columns: 500, sweep: false, trigger: null }

async function compare(before, after) {
  const workbench = openWorkbench()
  const { call, folder, latest } = workbench
  if (after) await call(openFile, { path: noiseTable({ folder, name: 'after.csv', ...after }) })
  await call(api.openReference, { path: noiseTable({ folder, ...before }), inView })
  return {
    ...workbench,
    summary: () => latest(api.reference),
    measure: (...cursors) => call(measureCursors, { channelIds: [OWN, REFERENCE], cursors }),
    spectra: (from, to) => call(fetchSpectrum, { channelId: OWN, referenceId: REFERENCE, from, to, size: null }),
  }
}

describe('a reference', () => {
  it('that is a shifted copy gives the same figures, and none where it has no samples', async () => {
    const { call, measure, spectra } = await compare({}, { delay: 3 })
    const unshifted = await call(fetchFrame, viewport)
    await call(api.shiftReference, { seconds: 2 })
    await call(api.moveReference, { seconds: 1 })

    const [own, reference] = await measure(4, 9)
    expect(reference.values).toEqual(own.values)
    for (const [name, value] of Object.entries(own.between)) expect(reference.between[name]).toBeCloseTo(value, 9)
    expect((await measure(0.5, 2.5))[1]).toMatchObject({ values: [null, null], between: null })

    const [trace] = (await call(fetchFrame, { ...viewport, kept: { [REFERENCE]: unshifted.traces[0].keep } })).traces
    expect(trace.since).toBeUndefined()
    expect(trace.points[0]).toBeCloseTo(3, 1)

    const partly = await spectra(0, 10)
    expect(partly.reference.density).toEqual(partly.density)
    expect(partly.reference.shared.seconds).toBeCloseTo(7)
    expect((await spectra(0, 2)).reference).toMatch(/no samples here/)
  })

  it('with a pause is compared only where both have samples', async () => {
    const { call, folder, spectra } = await compare({})
    const table = (name: string, valueAt: (second: number) => number | null) => {
      const rows = Array.from({ length: 1000 }, (_, at) => [at / 100, valueAt(at / 100), at % 2 ? 1 : -1])
      const kept = rows.filter(([, size]) => size !== null).map(([time, size, sign]) => `${time},${size * sign}`)
      writeFileSync(join(folder, name), ['time (s),ecg (mV)', ...kept].join('\n'))
      return join(folder, name)
    }
    const isPause = (second: number) => second >= 3 && second < 7
    await call(openFile, { path: table('loud.csv', (second) => (isPause(second) ? 50 : 1)) })
    await call(api.openReference, { path: table('paused.csv', (second) => (isPause(second) ? null : 2)), inView })

    const [{ own, reference, seconds }] = await call(api.compareNoise, inView)
    expect([own, reference, seconds]).toEqual([expect.closeTo(1, 6), expect.closeTo(2, 6), expect.closeTo(5.98, 6)])
    const { shared } = (await spectra(0, 10)).reference
    expect([formatDecibels(shared.ownRms, shared.referenceRms), shared.seconds]).toEqual(['-6.0 dB', seconds])
    expect(await call(api.compareNoise, { from: 4, to: 6 })).toMatchObject([{ own: null, reference: null, seconds: 0 }])
  })

  it('in µV is converted, and half the noise is -6 dB', async () => {
    const { call, summary, spectra } = await compare(
      { size: 1000, heading: 'time (s),ecg (uV),aux (mmHg)' },
      { size: 0.5 },
    )
    const [{ own, reference }] = await call(api.compareNoise, inView)
    expect(reference).toBeCloseTo(1, 1)
    expect(own / reference).toBeCloseTo(0.5, 6)
    const { shared } = (await spectra(0, 10)).reference
    expect(formatDecibels(shared.ownRms, shared.referenceRms)).toBe('-6.0 dB')
    expect(summary().channels).toMatchObject([
      { unit: 'mV', sameUnit: true, remarks: [expect.stringMatching(/^Converted from .V to mV/)] },
      { unit: 'mmHg', sameUnit: false, remarks: [expect.stringMatching(/^Units differ/)] },
    ])
  })

  it.each([125, 360, 4000])('at %d Hz gets bins of about the same width, and a tone its level', async (rate) => {
    const tone = { size: 0.01, hum: 1, seconds: 6 }
    const { spectra, summary } = await compare({ ...tone, rate }, tone)
    const { binHz, reference } = await spectra(0, 6)
    expect(Math.abs(Math.log2(reference.binHz / binHz))).toBeLessThanOrEqual(0.5)
    expect(reference.mains.rms).toBeCloseTo(Math.SQRT1_2, 2)
    expect(reference.shared.topHz).toBeCloseTo(Math.min(rate, 500) / 2, 1)
    expect(summary().channels[0].remarks[0]).toMatch(/^Rates differ/)
  })

  it('takes the filter of its partner, whichever that is', async () => {
    const { call, summary, measure, bench } = await compare({}, {})
    await call(setDisplayFilter, { channelId: OWN, settings: { lowPassHz: 20 } })
    expect(summary().channels.map(({ filter }) => filter)).toEqual(['below 20 Hz', ''])
    while (!bench.followers.caughtUp) bench.refresh()
    const [own, reference] = await measure(2, 9)
    expect(own.between.deviation).toBeLessThan(0.4)
    expect(reference.between.deviation).toBeCloseTo(own.between.deviation, 9)

    await call(api.pairReference, { channelId: 'reference/s1/aux', partnerId: OWN })
    expect(summary().channels).toMatchObject([
      { partnerId: null, filter: '' },
      { partnerId: OWN, filter: 'below 20 Hz' },
    ])
  })

  it('says so when its rate is too low for that filter', async () => {
    const { call, summary } = await compare({ rate: 100 }, {})
    await call(setDisplayFilter, { channelId: OWN, settings: { lowPassHz: 150 } })
    expect(summary().channels[0].remarks).toContain('Filters differ (reference none, here below 150 Hz).')
  })

  it('stays in view beside a bench that has run for an hour, until it is fixed, and outlasts a new bench', async () => {
    const { call, summary, bench } = await compare({}, null)
    const writer = bench.live.session.addImport('board').channel({ name: 'ECG', unit: 'mV' })
    writer.begin(0, 10)
    const drawnAfter = async (seconds) => {
      writer.append(new Float64Array(10 * seconds))
      bench.refresh()
      return (await call(fetchFrame, { ...viewport, end: null })).traces[0].points.length / 2
    }
    expect(await drawnAfter(3600)).toBeGreaterThan(900)
    expect(await drawnAfter(60)).toBeGreaterThan(900)
    expect(summary()).toMatchObject({ shift: null, channels: [{ partnerId: 's1/ECG' }, { partnerId: null }] })
    await call(fetchFrame, { ...viewport, end: 3655 })
    expect(summary().shift).toBeCloseTo(3640, 0)

    await call(api.shiftReference, { seconds: 3640 })
    expect(await drawnAfter(60)).toBeLessThan(3)
    await call(clearBench)
    expect(summary()).toMatchObject({ name: 'before.csv', staysInView: true })
  })

  it('stays out of the session and its exports', async () => {
    const { call, latest } = await compare({ heading: 'time (s),old (mV),older (mV)' }, { seconds: 1 })
    expect(latest(session).channels.map(({ id }) => id)).toEqual([OWN, 's1/aux'])
    const path = await call(exportPath, { name: 'out.csv' })
    await expect(call(exportSession, { path, channelIds: ['reference/s1/old'] })).rejects.toThrow(/no channel/)
    await call(exportSession, { path })
    expect(readFileSync(path, 'utf8')).not.toContain('old')
  })

  it('is left as it was by a failed open, and frees its pages when closed or overtaken', async () => {
    const { call, summary, folder, measure } = await compare({}, {})
    const before = summary()
    writeFileSync(join(folder, 'empty.csv'), '')
    await expect(call(api.openReference, { path: 'empty.csv', inView })).rejects.toThrow(/empty/)
    expect(summary()).toEqual(before)

    const close = vi.spyOn(Session.prototype, 'close')
    await Promise.all([call(api.openReference, { path: 'after.csv', inView }), call(api.closeReference)])
    expect(close).toHaveBeenCalledTimes(2)
    close.mockRestore()
    expect(summary()).toBeNull()
    expect(await measure(1, 2)).toHaveLength(1)
  })

  it('with no rate is not overlaid until one is stated', async () => {
    const { call, summary, folder } = await compare({}, {})
    writeFileSync(join(folder, 'bare.csv'), `ecg\n${'0.5\n-0.25\n0.75\n'.repeat(50)}`)
    await call(api.openReference, { path: 'bare.csv', inView })
    expect(summary()).toMatchObject({ lacksRate: 'reference', channels: [] })
    await call(api.openReference, { path: 'bare.csv', options: { rate: 500 }, inView })
    expect(summary()).toMatchObject({ lacksRate: null, channels: [{ partnerId: OWN }] })
  })
})
