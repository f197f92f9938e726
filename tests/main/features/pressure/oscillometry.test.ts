import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { cuffHistory, cuffOptions, setCuffOptions, viewCuff } from '@shared/api/pressure/oscillometry'
import { tempFile, tempFolder } from '../../../support/clean-up'
import { cliJson, runCli } from '../../../support/cli'
import { cycleOf } from '../../../support/cuff-cycles'
import { fixturePath } from '../../../support/data'
import { openRig } from '../../../support/rig'
import { openWorkbench } from '../../../support/workbench'

describe('the practice rig', () => {
  it.each([
    [70, { mode: 'steps', systolic: 60, diastolic: 30, heartRate: 40, inflateTo: 100, stepSize: 10, stepBeats: 4 }],
    [60, { mode: 'steps', systolic: 255, diastolic: 195, heartRate: 200, inflateTo: 290, stepSize: 4, stepBeats: 2 }],
    [32, { mode: 'deflation', systolic: 60, diastolic: 30, heartRate: 200, inflateTo: 100 }],
  ])('gives one result within %i s at the ends of its range, with %o', async (seconds, controls) => {
    const rig = await openRig({ bow: 0, hysteresis: 0 })
    await rig.calibrate()
    await rig.set({ pressure: 0 })
    await rig.set(controls, seconds)
    const [result, ...others] = rig.latest(cuffHistory)
    expect([result.phase, others]).toEqual(['deflation', []])
    for (const key of ['systolic', 'diastolic', 'heartRate'])
      expect(Math.abs(result[key] - controls[key]), key).toBeLessThan(4)
  })
})

describe('a live cycle', () => {
  const viewOf = (rig) => rig.call(viewCuff, { ...rig.on, index: null })
  async function started(controls) {
    const rig = await openRig({ bow: 0, hysteresis: 0 })
    await rig.calibrate()
    await rig.set({ pressure: 0 })
    await rig.set({ mode: 'steps', ...controls }, 10)
    return rig
  }

  it('is being measured all through its first slow steps', async () => {
    const rig = await started({ stepSize: 4, stepBeats: 4 })
    for (let second = 0; second < 25; second++) {
      await rig.clock.advance(1)
      expect((await viewOf(rig)).measuring).toBe(true)
    }
  })

  it('is kept with its steps and warnings', async () => {
    const rig = await started({ stepSize: 12 })
    await rig.clock.advance(35)
    expect(rig.latest(cuffHistory)).toMatchObject([{ stepwise: true, warnings: [expect.stringMatching(/large/)] }])
  })

  it('names a stream that stops', async () => {
    const rig = await started({})
    await rig.set({ fault: 'stalled' })
    expect((await viewOf(rig)).result.refusal.message).toMatch(/samples stopped during the cycle/)
  })

  it('in counts asks for a calibration at once', async () => {
    const rig = await openRig()
    await rig.set({ mode: 'steps' }, 15)
    const view = await viewOf(rig)
    expect(view).toMatchObject({ measuring: false, cycles: [], pressure: null })
    expect(view.result.refusal.message).toMatch(/Calibrate it/)
  })
})

describe('the stored results', () => {
  it.each(['v1', 'v2'])('open whole from %s, and are saved as version 2', async (version) => {
    const [folder, fixture] = [tempFolder(), fixturePath('pressure', version, 'oscillometry.json')]
    const read = (path: string) => JSON.parse(readFileSync(path, 'utf8'))
    const { options, results } = read(fixture)
    copyFileSync(fixture, join(folder, 'oscillometry.json'))
    const { call, latest } = openWorkbench(folder)
    expect([latest(cuffOptions), latest(cuffHistory)]).toEqual([options, results])
    const hycon = { ...options, method: 'hycon' }
    await call(setCuffOptions, hycon)
    expect(read(join(folder, 'oscillometry.json'))).toEqual({ version: 2, options: hycon, results })
  })
})

describe('analyze cuff, on a slow inflation and a stepwise deflation', () => {
  function cycleFile() {
    const values = cycleOf({ step: 8, pump: 4, shape: 'sine' })
    const rows = Array.from(values, (value, at) => `${at / 100},${value.toFixed(2)}`)
    return tempFile('cuff.csv', ['time_s,cuff [mmHg]', ...rows].join('\n'))
  }

  it('measures the steps', async () => {
    const file = cycleFile()
    const result = await cliJson('analyze', 'cuff', file)
    expect(result).toMatchObject({ phase: 'deflation', systolic: expect.closeTo(120, -0.5), warnings: [] })
    expect(result.steps).toHaveLength(13)
    expect((await runCli('analyze', 'cuff', file)).stdout).toMatch(/ratio, during stepwise deflation/)
  })

  it('measures the inflation by HYCON’s method', async () => {
    const result = await cliJson('analyze', 'cuff', cycleFile(), '--method', 'hycon')
    // A sine's mean is half its height, which the envelope has at 120 and 74.7 mmHg.
    const pressures = { systolic: expect.closeTo(120, -0.5), diastolic: expect.closeTo(74.7, -0.5) }
    expect(result).toMatchObject({ method: 'hycon', phase: 'inflation', steps: [], ...pressures })
  })
})
