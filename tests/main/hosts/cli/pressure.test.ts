import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { tempFile, tempFolder } from '../../../support/clean-up'
import { cliJson, runCli } from '../../../support/cli'
import { fixturePath } from '../../../support/data'
import { workbookBytes } from '../../../support/workbook'

const POINTS = fixturePath('pressure', 'points.csv')
const GAIN = 300 / (642020 - 24010)

/** A deflation in counts, beside a column that is no pressure. */
function deflation(): string {
  const rows = Array.from({ length: 4500 }, (_, at) => {
    const [time, ramp] = [at / 100, 175 - at * 0.03]
    const pulse = Math.exp(-0.5 * ((ramp - 95) / 22) ** 2) * (1 - Math.cos(2 * Math.PI * 1.2 * time))
    return `${time},${20 + (at % 3)},${Math.round((ramp + pulse) / GAIN + 24010)}`
  })
  return tempFile('cuff.csv', ['time_s,temp,cuff', ...rows].join('\n'))
}

describe('--calibration', () => {
  const saved = (points: number[][], more = {}) => {
    const facts = { version: 1, id: 'a', quantity: 'pressure', sensor: '', createdAt: '2026-01-01T00:00:00Z' }
    const line = { method: 'least-squares', unit: 'mmHg', gain: 1, offset: -1.3, limit: 3 }
    const record = { ...facts, ...line, points: points.map(([reference, raw]) => ({ reference, raw })), ...more }
    return tempFile('cal.json', JSON.stringify(record))
  }

  it('says why a record is not verified, and that it is the simulator’s', async () => {
    const bowed = saved(
      [
        [0, 0],
        [150, 154],
        [300, 300],
      ],
      { simulated: true },
    )
    const { stderr } = await runCli('analyze', 'cuff', deflation(), '--calibration', bowed)
    expect(stderr).toMatch(/not verified.*a point misses by 4.00 mmHg[^]*made on the simulator/)
  })

  it('warns of the simulator’s on a real signal alone', async () => {
    const [calibration, out] = [saved([], { simulated: true }), join(tempFolder(), 'a.mcap')]
    const flags = ['--device', 'cuff', '--simulate', '--seconds', '0.3', '--calibration', calibration]
    expect((await runCli('record', ...flags, '--out', out)).stderr).not.toMatch(/made on the simulator/)
    const { warnings } = await cliJson('info', tempFile('a.csv', 'time_s,p\n0,1\n1,2\n'), '--calibration', calibration)
    expect(warnings).toEqual([expect.stringMatching(/made on the simulator/)])
  })
})

describe('calibrate', () => {
  it('fits a table and writes its files, which other commands then apply', async () => {
    const [out, page, header, csv] = ['c.json', 'c.html', 'c.h', 'out.csv'].map((name) => join(tempFolder(), name))
    const result = await cliJson(
      'calibrate',
      POINTS,
      '--out',
      out,
      '--certificate',
      page,
      '--header',
      header,
      '--sensor',
      'S-7',
    )
    expect(result).toMatchObject({
      gain: expect.closeTo(GAIN, 12),
      offset: expect.closeTo(-24010 * GAIN, 6),
      pass: true,
    })
    expect(result.maxError).toBeCloseTo((232390 - 24010) * GAIN - 100, 6)
    expect(result.points).toHaveLength(7)
    expect(readFileSync(page, 'utf8')).toContain('S-7')
    expect(readFileSync(header, 'utf8')).toContain('PRESSURE_GAIN_FIXED')
    expect(await runCli('calibrate', POINTS, '--out', out)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/--force/),
    })

    const file = deflation()
    const measured = await cliJson('analyze', 'cuff', file, '--calibration', out)
    expect(measured).toMatchObject({ method: 'ratio', channel: 'cuff', warnings: [], heartRate: expect.closeTo(72, 0) })
    expect(Math.abs(measured.systolic - 120.9)).toBeLessThan(2)
    expect(Math.abs(measured.diastolic - 76.4)).toBeLessThan(2)
    await runCli('export', file, '--calibration', out, '--channel', 'cuff', '--out', csv)
    expect(readFileSync(csv, 'utf8')).toMatch(/^time_s,cuff \[mmHg\]\r?\n0,(175|174\.99)/)
  })

  it.each([
    ['pt-vout-cuff.csv', { pass: false, maxError: expect.closeTo(16.67, 2) }, /"Cuff"\) is taken as the reference/],
    ['pt-swapped-nohead.csv', { pass: true, range: [0, 300] }, /Column 2 is taken as the reference/],
    ['pt-updown.csv', { pass: false, hysteresis: expect.closeTo(5.89, 2) }, /^$/],
  ])('judges %s', async (name, figures, warning) => {
    const result = await cliJson('calibrate', fixturePath('pressure', 'cases', name))
    expect(result).toMatchObject(figures)
    expect(result.warnings.join()).toMatch(warning)
  })

  it('gives one verdict in every output, also where least squares halves the errors', async () => {
    const [out, page, header] = ['c.json', 'c.html', 'c.h'].map((name) => join(tempFolder(), name))
    const outputs = ['--out', out, '--certificate', page, '--header', header]
    const table = tempFile('loop.csv', '0,0,40\n150,1500,1540\n300,3000,3040\n')
    const { stdout } = await runCli('calibrate', table, '--fit', 'least-squares', ...outputs)
    expect(stdout).toMatch(/^Result +Fail.*\n +Hysteresis: Fail. 4.00 mmHg/)
    expect(readFileSync(page, 'utf8')).toMatch(/Result: Fail[^]*taken as the raw readings going up and coming down/)
    expect(readFileSync(header, 'utf8')).toMatch(/Result: +Fail/)
    expect((await runCli('info', deflation(), '--calibration', out)).stderr).toMatch(/c.json did not pass. Hysteresis/)
  })

  it('warns when a calibration is applied to a signal that it cannot belong to', async () => {
    const other = ['--calibration', tempFile('c.json', '{"gain": 0.1, "offset": -300000}'), '--channel', 'cuff']
    const { stderr } = await runCli('export', deflation(), ...other, '--out', join(tempFolder(), 'out.csv'))
    expect(stderr).toMatch(/does not fit this signal/)
  })

  it('reads the points from a workbook', async () => {
    const points = [['Sensor 7'], [], ['raw', 'reference [kPa]'], [0.5, 0], [2.505, 20], [4.5, 40]]
    const result = await cliJson('calibrate', tempFile('points.xlsx', workbookBytes({ Points: points })))
    expect(result).toMatchObject({ pass: true, gain: expect.closeTo(75.0062, 4), warnings: [] })
  })

  it('says "not verified" for two points, and fails a table beyond the limit', async () => {
    expect(await cliJson('calibrate', tempFile('two.csv', '0,100\n300,3100\n'))).toMatchObject({
      pass: null,
      verified: false,
    })
    expect(await cliJson('calibrate', POINTS, '--limit', '0.5', '--fit', 'least-squares')).toMatchObject({
      pass: false,
    })
  })
})

describe('analyze cuff', () => {
  it('gives the reason and no number for raw counts', async () => {
    const { systolic, diastolic, mean, warnings } = await cliJson('analyze', 'cuff', deflation(), '--method', 's')
    expect([systolic, diastolic, mean]).toEqual([null, null, null])
    expect(warnings.join()).toMatch(/not in mmHg/)
  })
})
