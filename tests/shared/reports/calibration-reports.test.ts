import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { newCalibration } from '@main/workbench/calibrations/new-calibration'
import { cHeader } from '@shared/reports/pressure/c-header'
import { certificate } from '@shared/reports/pressure/certificate'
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

  it('gives no pass for two points', () => {
    expect(certificate(record({ points: ends }), new Date())).toContain('Static error: Not verified')
  })

  it('keeps users’ text as text, and loads nothing', () => {
    const text = '</title><script src="http://x"></script>'
    const page = certificate(
      record({ points: ends, sensor: text, rawUnit: '<img>', details: { number: text, notes: text } }),
      new Date(),
    )
    expect(page).not.toMatch(/<script|<img|<link|url\(/)
    expect(page).toContain('&#60;script')
  })
})
