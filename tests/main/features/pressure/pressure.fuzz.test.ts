import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decodeText } from '@main/system/text-encoding'
import { parsePointsTable } from '@main/features/pressure/points/points-table'
import { parseCalibrationFile } from '@main/workbench/calibrations/calibration-file'
import { measureCycle } from '@shared/analysis/pressure/oscillometry/measure'
import { oscillometryOptions } from '@shared/analysis/pressure/oscillometry/result'
import { CuffCurveBuilder } from '@shared/analysis/pressure/oscillometry/cuff-curve'
import { fixturePath } from '../../../support/data'
import { expectReadOrRefused } from '../../../support/fuzz'

describe('damaged input', () => {
  it.each([
    ['points.csv', (text) => parsePointsTable(text, 'f').points.flatMap(({ reference, raw }) => [reference, raw])],
    ['v1/calibrations.json', (text) => parseCalibrationFile(text, 'f').flatMap(({ gain, offset }) => [gain, offset])],
  ])('from %s gives finite numbers or a message', (name, parse) =>
    expectReadOrRefused(
      readFileSync(fixturePath('pressure', name)),
      (bytes) => parse(decodeText(bytes)),
      (numbers, isIntact) => {
        if (isIntact) expect(numbers.length).toBeGreaterThan(1)
        expect(numbers.filter((number) => !Number.isFinite(number))).toEqual([])
      },
    ),
  )

  const anyPressure = fc.oneof({ weight: 9, arbitrary: fc.integer({ min: -50, max: 320 }) }, fc.double())

  function measure(pressures: number[], step: number) {
    const builder = new CuffCurveBuilder(0, pressures.length * step)
    builder.add(
      Float64Array.from(pressures, (_, at) => at * step),
      Float64Array.from(pressures),
    )
    return measureCycle(builder.build(), oscillometryOptions.parse({}))
  }

  it('gives oscillometry a cause and no number for a few wild samples', () => {
    fc.assert(
      fc.property(fc.array(anyPressure, { maxLength: 30 }), fc.constantFrom(0.01, 0.1, 1), (pressures, step) => {
        expect(measure(pressures, step)).toMatchObject({ refusal: { cause: expect.any(String) }, systolic: null })
      }),
    )
  })

  it('gives oscillometry a cause, or pressures in order, for a deflation with wild samples in it', () => {
    const deflation = Array.from({ length: 2250 }, (_, at) => {
      const ramp = 175 - at * 0.06
      return ramp + Math.exp(-0.5 * ((ramp - 95) / 22) ** 2) * (1 - Math.cos(2 * Math.PI * 0.024 * at))
    })
    let measured = 0
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(2249), anyPressure), { minLength: 1, maxLength: 3 }), (wild) => {
        const pressures = wild.reduce((all, [at, value]) => all.with(at, value), deflation)
        const { refusal, systolic, mean, diastolic } = measure(pressures, 0.02)
        if (refusal) return
        measured++
        expect([systolic > mean, mean > diastolic, diastolic > 0]).toEqual([true, true, true])
      }),
    )
    expect(measured).toBeGreaterThan(0)
  })
})
