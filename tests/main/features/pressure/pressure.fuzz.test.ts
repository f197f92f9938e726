import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decodeText } from '@main/system/text-encoding'
import { parsePointsTable } from '@main/features/pressure/points/points-table'
import { parseCalibrationFile } from '@main/workbench/calibrations/calibration-file'
import { measureCycle } from '@shared/analysis/pressure/oscillometry/measure'
import { oscillometryOptions } from '@shared/analysis/pressure/oscillometry/result'
import { CuffCurveBuilder } from '@shared/analysis/pressure/oscillometry/cuff-curve'
import { UserError } from '@shared/util/errors'
import { fixturePath } from '../../../support/data'
import { damaged } from '../../../support/decode'

describe('damaged input', () => {
  it.each([
    ['points.csv', (text) => parsePointsTable(text, 'f').points.flatMap(({ reference, raw }) => [reference, raw])],
    ['v1/calibrations.json', (text) => parseCalibrationFile(text, 'f').flatMap(({ gain, offset }) => [gain, offset])],
  ])('from %s gives finite numbers or a message', (name, parse) => {
    fc.assert(
      fc.property(damaged(readFileSync(fixturePath('pressure', name))), (bytes) => {
        let outcome
        try {
          outcome = parse(decodeText(bytes)).every(Number.isFinite)
        } catch (error) {
          outcome = error instanceof UserError || error
        }
        expect(outcome).toBe(true)
      }),
    )
  })

  it('gives oscillometry a cause, or pressures in order', () => {
    const values = fc.array(fc.oneof({ weight: 9, arbitrary: fc.integer({ min: -50, max: 320 }) }, fc.double()), {
      maxLength: 30,
    })
    fc.assert(
      fc.property(values, fc.constantFrom(0.01, 0.1, 1), (pressures, step) => {
        const builder = new CuffCurveBuilder(0, pressures.length * step)
        builder.add(
          Float64Array.from(pressures, (_, at) => at * step),
          Float64Array.from(pressures),
        )
        const { refusal, systolic, mean, diastolic } = measureCycle(builder.build(), oscillometryOptions.parse({}))
        expect(refusal !== null || (systolic >= mean && mean >= diastolic)).toBe(true)
      }),
    )
  })
})
