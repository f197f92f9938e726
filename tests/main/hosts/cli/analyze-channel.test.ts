import { describe, expect, it } from 'vitest'
import { tempFile } from '../../../support/clean-up'
import { cliJson } from '../../../support/cli'
import { fixturePath } from '../../../support/data'
import { syntheticBreathing, syntheticEcg } from '../../../support/signals'

describe('analyze, with no channel named', () => {
  it('takes the pulse from the third column of a log, and says so', async () => {
    const result = await cliJson('analyze', 'ppg', fixturePath('measuring', 'pulse-in-column-3.log'), '--rate', '25')
    expect(result).toMatchObject({ channel: 'ch3', heartRate: expect.closeTo(75, 0) })
    expect(result.warnings.join()).toMatch(/"ch3" was measured, of 3 channels/)
  })

  it.each([
    ['ecg', 'd'],
    ['ppg', 'c'],
    ['resp', 'e'],
  ])('tells %s from other rhythms', async (kind, channel) => {
    const [heart, lungs] = [syntheticEcg(60, 125).values, syntheticBreathing(60, 125)]
    const rows = Array.from(heart, (mv, at) => {
      const phase = ((at / 125) * 1.2) % 1
      const pulse = Math.exp(-(((phase - 0.2) / 0.09) ** 2)) + 0.4 * Math.exp(-(((phase - 0.5) / 0.12) ** 2))
      return [at / 125, 72, phase < 0.2 ? 600 : 0, pulse, mv, lungs[at]].map((value) => value.toFixed(4)).join()
    })
    const file = tempFile('rhythms.csv', ['time_s,a,b,c,d,e', ...rows].join('\n'))
    expect(await cliJson('analyze', kind, file)).toMatchObject({ channel, reason: null })
  })

  it('finds the cuff, and applies the calibration to it', async () => {
    const rows = Array.from({ length: 4500 }, (_, at) => {
      const ramp = 175 - at * 0.03
      const pulse = Math.exp(-0.5 * ((ramp - 95) / 22) ** 2) * (1 - Math.cos(2 * Math.PI * 0.012 * at))
      return `${at / 100},${2000 + (at % 3)},${Math.round((ramp + pulse) * 100)}`
    })
    const file = tempFile('cuff.csv', ['time_s,a,b', ...rows].join('\n'))
    const result = await cliJson(
      'analyze',
      'cuff',
      file,
      '--calibration',
      tempFile('c.json', '{"gain":0.01,"offset":0}'),
    )
    expect(result).toMatchObject({ channel: 'b', systolic: expect.closeTo(121, -0.6) })
    expect(result.warnings.join()).toMatch(/"b" was measured/)
  })

  it('counts no T wave that is taller than its R wave', async () => {
    expect((await cliJson('analyze', 'ecg', fixturePath('measuring', 'tall-t.csv'))).heartRate).toBeCloseTo(80, 0)
  })
})
