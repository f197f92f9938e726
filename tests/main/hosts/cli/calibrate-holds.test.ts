import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { tempFile, tempFolder } from '../../../support/clean-up'
import { cliJson, runCli } from '../../../support/cli'
import { countsAt, manifoldTable, pumped } from '../../../support/manifold'

const sensors = {
  raw: (pressure, _, random) => countsAt(pressure, {}, random),
  bowed: (pressure) => countsAt(pressure, { bow: 5 }),
}
const gauge = { heading: 'ref', per: 7.50062, decimals: 2, period: 1, lag: 1.5 }
const table = () => tempFile('run.csv', manifoldTable(pumped([0, 150, 300]), gauge, sensors))
const FLAGS = ['--reference-channel', 'ref', '--unit', 'kPa']

describe('calibrate --reference-channel', () => {
  it('gives the fields that a table of points gives', async () => {
    const [found, typed] = await Promise.all([
      cliJson('calibrate', table(), '--channel', 'raw', ...FLAGS),
      cliJson('calibrate', 'tests/fixtures/pressure/points.csv'),
    ])
    expect(Object.keys(found)).toEqual(Object.keys(typed))
    expect(found).toMatchObject({
      gain: expect.closeTo(0.001, 6),
      offset: expect.closeTo(-20, 1),
      pass: true,
      warnings: [],
    })
  })

  it('writes a certificate for each of several sensors, and one summary', async () => {
    const folder = tempFolder()
    const several = ['calibrate', table(), '--channel', 'raw,bowed', '--sensor', 'A/1,B', ...FLAGS]
    const clash = await runCli(...several, '--certificate', join(folder, 'one.html'))
    expect([clash.code, clash.stderr, readdirSync(folder)]).toEqual([2, expect.stringContaining('{sensor}'), []])
    const found = await cliJson(
      ...several,
      '--certificate',
      join(folder, '{sensor}.html'),
      '--summary',
      join(folder, 'all.csv'),
    )
    expect(found.sensors.map(({ sensor, pass }) => [sensor, pass])).toEqual([
      ['A/1', true],
      ['B', false],
    ])
    expect(readdirSync(folder)).toHaveLength(3)
    expect(readFileSync(join(folder, 'all.csv'), 'utf8')).toMatch(/\nA\/1,raw,Pass,.*\nB,bowed,Fail,/)
  })
})
