import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { CalibrationStore } from '@main/workbench/calibrations/calibration-store'
import { openFile } from '@shared/api/files'
import { addGlucoseReference, fitGlucose, glucoseState } from '@shared/api/pulse'
import { readings, startRecording, stopRecording } from '@shared/api/session'
import { configureSource, injectFault } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'
import { tempFolder } from '../../support/clean-up'
import { cliJson } from '../../support/cli'
import { dataPath, fixturePath } from '../../support/data'
import { openMonitor } from '../../support/monitor'
import { describeWith } from '../../support/suites'

describe('the pulse monitor', () => {
  it('shows each value with an error and an age, and blanks those of the pulse when the finger leaves', async () => {
    const { reading, set } = await openMonitor({
      seconds: 16,
      controls: { heartRate: 84, spo2: 92, temperature: 31.4 },
    })
    expect(Math.abs(reading('pulse-rate').value - 84)).toBeLessThan(2)
    expect(reading('pulse-count')).toMatchObject({ value: 84, error: 6 })
    expect(reading('spo2').value).toBeCloseTo(92, 0)
    expect(reading('temperature')).toMatchObject({ value: expect.closeTo(31.4), unit: '°C', error: 0.1 })
    expect(reading('optical-density').value).toBeCloseTo(0.02 / Math.LN10, 3)
    expect(reading('glucose')).toMatchObject({ value: null, reason: 'Not fitted to reference readings.' })
    const ofPulse = ['pulse-rate', 'pulse-count', 'spo2', 'pnn50', 'sdnn', 'rmssd', 'optical-density']
    for (const { error, age } of ofPulse.map(reading)) expect([error > 0, age > 0 && age < 7]).toEqual([true, true])

    await set({ finger: false }, 8)
    expect(ofPulse.filter((quantity) => reading(quantity).value !== null)).toEqual([])
    expect(reading('temperature').value).not.toBeNull()
  })

  it('reads SpO2 off the curve that the user gives, and the temperature from DS1822 words', async () => {
    const settings = { spo2Constant: 100, spo2Linear: 10, spo2Square: -40, temperatureForm: 'ds1822' }
    const { reading } = await openMonitor({ seconds: 8, settings, controls: { spo2: 85, temperature: -10.125 } })
    expect(reading('ratio').value).toBeCloseTo(1, 1)
    expect(reading('spo2').value).toBeCloseTo(70, 0)
    expect(reading('temperature').value).toBeCloseTo(-10.125)
  })

  it('keeps its values on show while a new curve comes into force', async () => {
    const { bench, reading, call, clock, sourceId } = await openMonitor({ seconds: 8.1 })
    await call(configureSource, { sourceId, settings: { spo2Constant: 100 } })
    for (let step = 0; step < 30; step++) {
      await clock.advance(0.2)
      expect(reading('spo2').value).toSatisfy((value) => Math.abs(value - 87) < 1)
    }
    expect(bench.live.session.channels[0].samples.timeline.stretches).toHaveLength(1)
  })

  it('has no SpO2 with one LED, and blanks all values when the samples stop', async () => {
    const { reading, latest, bench, clock, call, sourceId } = await openMonitor({
      seconds: 8,
      controls: { front: 'ppg' },
    })
    expect([reading('spo2'), reading('pulse-rate').value > 65]).toEqual([undefined, true])
    await call(injectFault, { sourceId, fault: 'unplug' })
    await bench.live.source(sourceId).close()
    await clock.advance(4)
    expect(latest(readings).filter(({ value }) => value !== null)).toEqual([])
  })

  it('estimates glucose only from three references, keeps the fit in the store, and records it', async () => {
    const { reading, call, set, sourceId, bench, clock } = await openMonitor({ seconds: 9, settings: { rate: 50 } })
    await call(addGlucoseReference, { sourceId, reference: 101 })
    const { value: density } = reading('optical-density')
    await call(addGlucoseReference, { sourceId, reference: 50, raw: density / 2 })
    await expect(call(fitGlucose, { sourceId })).rejects.toThrow('needs 3 reference readings')
    await call(addGlucoseReference, { sourceId, reference: 149, raw: density * 1.5 })
    await call(fitGlucose, { sourceId })
    expect((await call(glucoseState, { sourceId })).fitError).toBeCloseTo(Math.sqrt(1.5))
    expect(CalibrationStore.of(bench).latest('glucose', 'simulated')?.points).toHaveLength(3)

    const path = await call(startRecording)
    await set({ depth: 2.5 }, 12)
    expect(reading('glucose').label).toContain('experimental')
    expect(Math.abs(reading('glucose').value - 125)).toBeLessThan(5)
    await call(stopRecording)
    await set({ depth: 5 }, 12)
    expect(reading('glucose').reason).toContain('far from the fitted')
    await call(configureSource, { sourceId, settings: { sensor: 'another' } })
    await clock.advance(0.2)
    expect(reading('glucose').reason).toContain('Not fitted')

    const elsewhere = openWorkbench()
    await elsewhere.call(openFile, { path: elsewhere.bench.folder.grant('read', path) })
    const replayed = () => elsewhere.latest(readings).find(({ quantity }) => quantity === 'glucose')?.value
    await expect.poll(replayed).toSatisfy((value) => Math.abs(value - 125) < 5)
    expect((await cliJson('analyze', 'ppg', path)).heartRate).toSatisfy((rate) => Math.abs(rate - 72) < 1.5)
  })

  it('opens the reference readings of format version 1', async () => {
    const folder = tempFolder()
    copyFileSync(fixturePath('glucose-references-v1.json'), join(folder, 'glucose-references.json'))
    const { call, sourceId } = await openMonitor({ folder, seconds: 0 })
    expect((await call(glucoseState, { sourceId })).references).toMatchObject([{ reference: 95, raw: 0.0086 }])
  })
})

describeWith(['data'], 'real PPG logs', () => {
  it('finds the four downward pulses of a MAX30102 at 25 samples/s', async () => {
    const { beats, channel } = await cliJson('analyze', 'ppg', dataPath('logs/max30102_red_ir.csv'), '--rate', '25')
    expect([channel, beats.length]).toEqual(['IR', 4])
  })
})
