import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { newCalibration } from '@main/workbench/calibrations/new-calibration'
import { boardCommand, boardFinding } from '@shared/reports/pressure/board-command'
import { cHeader } from '@shared/reports/pressure/c-header'
import { toDecimals } from '@shared/reports/pressure/calibration-words'
import { certificate } from '@shared/reports/pressure/certificate'
import { summaryCsv } from '@shared/reports/pressure/summary'
import { tempFolder } from '../../support/clean-up'
import { describeWith, findTool } from '../../support/suites'

const record = (more = {}) =>
  newCalibration({
    quantity: 'pressure',
    unit: 'mmHg',
    sensor: 'S-1',
    method: 'two-point',
    gain: 0.1,
    offset: -10,
    limit: 3,
    ...more,
  })
const ends = [
  { reference: 0, raw: 100 },
  { reference: 300, raw: 3100 },
]

describeWith(['gcc'], 'the C header', () => {
  it.each([
    ['a 21-bit converter', 4.85e-4, -11.65, [-1_048_576, 0, 24_017, 1_048_575]],
    ['a reversed sensor', -0.0917, 375.4, [0, 2048, 4095]],
    ['volts', 937.58, -665.6818, [0.71, 0.85, 1.03]],
    ['a 32-bit converter with no offset', 1.5e-7, 0, [-2_147_483_647, 2_147_483_647]],
  ])('compiles without a warning and gives the same pressures, for %s', (_, gain, offset, raws) => {
    const folder = tempFolder()
    writeFileSync(join(folder, 'cal.h'), cHeader(record({ gain, offset, sensor: '*/ #error ??/\n/* \\' })))
    const calls = raws.map(
      (raw) =>
        `printf("%f %ld\\n", (double)pressure_from_raw((float)${raw}), (long)pressure_milli_from_raw((int32_t)(${raw} * (double)PRESSURE_RAW_SCALE)));`,
    )
    writeFileSync(
      join(folder, 'main.c'),
      `#include <stdio.h>\n#include "cal.h"\n#include "cal.h"\nint main(void) {${calls.join('')} return 0;}\n`,
    )
    const flags = ['-std=c99', '-Wall', '-Wextra', '-Wconversion', '-pedantic', '-Werror']
    execFileSync(findTool('gcc'), [...flags, 'main.c', '-o', 'main'], { cwd: folder })
    const rows = execFileSync(join(folder, 'main'), { encoding: 'utf8' }).trim().split('\n')
    expect(rows).toHaveLength(raws.length)
    rows.forEach((row, at) => {
      const [float, thousandths] = row.split(' ').map(Number)
      expect(float).toBeCloseTo(raws[at] * gain + offset, 3)
      expect(thousandths / 1000).toBeCloseTo(raws[at] * gain + offset, 2)
    })
  })
})

describe('the certificate', () => {
  it('holds what an auditor looks for', () => {
    const details = {
      number: 'C-17',
      item: 'Bridge',
      operator: 'Bench 2',
      conditions: '23 °C',
      referenceName: 'Manometer',
      referenceSerial: 'M-9',
      referenceDue: '2001-02-03',
      referenceUncertainty: 0.5,
    }
    const points = [...ends, { reference: 150, raw: 1612, fitted: false }]
    const page = certificate(record({ points, details, previous: { gain: 0.1, offset: -6 } }), new Date('2030-01-02'))
    for (const text of [
      'C-17',
      'Bridge',
      'S-1',
      'Bench 2',
      '23 °C',
      'M-9',
      '2001-02-03 (overdue)',
      '2030-01-02',
      '+5.20',
      '+1.20',
      '0.50 mmHg',
      'k = 2',
      '±3 mmHg',
      'Result: Pass',
      'Static error: Pass',
    ])
      expect(page).toContain(text)
  })

  it('names the laboratory, the customer, the traceability, the software and the revision, on numbered pages', () => {
    const details = {
      number: 'C-1',
      laboratory: 'Lab 2',
      customer: 'Line 4',
      traceability: 'Report 77',
      approver: 'Bench 1',
    }
    const revision = { number: 3, at: '2030-01-02T03:04:00Z' }
    const page = certificate(record({ points: ends, details, revision }), new Date())
    for (const text of [
      'Lab 2',
      'Line 4',
      'Report 77',
      'Approved by: Bench 1',
      '3, of 2030-01-02 03:04 UTC',
      'revision 3',
      'counter(pages)',
    ])
      expect(page).toContain(text)
    expect(page).toMatch(/no accreditation.*Made with Vitalbench \d+\.\d+/)
  })

  it('prints no prompt and no impossible date, and has round ticks', () => {
    const points = [ends[0], { reference: 299.5, raw: 3095 }]
    const page = certificate(
      record({ points, details: { nextDue: '31.02.2026', referenceDue: '3.2.2001' } }),
      new Date(),
    )
    expect(page).not.toMatch(/needs|31\.02|49\.9/)
    expect(page).toMatch(/past its due date[^]*2001-02-03 \(overdue\)[^]*>50<[^]*>300</)
    expect(
      certificate(record({ details: { nextDue: 'in 12 months', referenceDue: '12/31/2099' } }), new Date()),
    ).toMatch(/in 12 months[^]*12\/31\/2099/)
    expect(toDecimals(-0.0004, 3)).toBe('0.000')
  })

  it('gives no pass for two points', () => {
    expect(certificate(record({ points: ends }), new Date())).toContain('Static error: Not verified')
  })

  it('keeps users’ text as text, and loads nothing', () => {
    const text = '"}</style></title><script src="http://x"></script>'
    const page = certificate(
      record({ points: ends, sensor: text, rawUnit: '<img>', details: { number: text, notes: text } }),
      new Date(),
    )
    expect(page).not.toMatch(/<script|<img|<link|url\(/)
    expect(page).toContain('&#60;script')
  })
})

describe('the command for a board', () => {
  const fine = record({
    gain: 4.851234567e-7,
    offset: -11.65,
    points: [
      { reference: 0, raw: 0 },
      { reference: 300, raw: 1 },
    ],
  })

  it.each([
    ['CAL {channel} {gain} {offset}', 'CAL p1 0.000000485123457 -11.65'],
    ['{"sn":"{serial}","g":{gain:.4e},"o":{offset:.1f}}', '{"sn":"S-1","g":4.8512e-7,"o":-11.7}'],
    ['K={gain*1e12:d};B={offset * 100:d}', 'K=485123;B=-1165'],
  ])('fills in %s', (template, text) => expect(boardCommand(template, fine, 'p1').text).toBe(text))

  it.each([
    ['{gain:.6f} {offset}', /rounds the gain to 0 /],
    ['{gain} {offset:d}', /by up to 0.35 mmHg/],
    ['CAL {gain}', /has no \{offset\}/],
    ['{gain} {ofset}', /\{ofset\} is not understood/],
    ['{gain*0} {offset}', /not understood/],
  ])('refuses %s', (template, cause) => expect(() => boardCommand(template, fine, 'p1')).toThrow(cause))

  it.each([
    ['pressures', { gain: 0.1, offset: -10 }, [0.2, 300.1], true],
    ['its old counts', { gain: 0.1, offset: -10 }, [100, 3100], false],
    ['kPa', { gain: 0.1, offset: -10 }, [0, 40], false],
    ['its old pressures, which were within the limit', { gain: 1, offset: -2 }, [2, 302], false],
    ['pressures that the line hardly changes', { gain: 1, offset: -0.1 }, [0, 300], null],
  ])('tells whether it took when the board sends %s', (_, inBoard, raws, took) => {
    const points = raws.map((raw, at) => ({ raw, reference: 300 * at }))
    expect(boardFinding(record({ gain: 1, offset: 0, method: 'verification', inBoard, points })).took).toBe(took)
  })
})

it('gives the summary a whole row for a sensor with no result, and keeps a serial number as text', () => {
  const csv = summaryCsv([
    { serial: 'S-1', channel: 'a', record: record({ gain: 0.1000000123, points: ends }), fault: null },
    { serial: '=1+1', channel: 'b', record: null, fault: 'Dead.' },
  ])
  const [headings, good, dead] = csv.split('\n')
  expect(good).toMatch(/^S-1,a,Not verified,0.1000000123,-10,/)
  expect(dead).toBe(`'=1+1,b,No result${','.repeat(headings.split(',').length - 3)}Dead.`)
})
