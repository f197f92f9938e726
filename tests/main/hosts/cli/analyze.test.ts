import { describe, expect, it } from 'vitest'
import { tempFile } from '../../../support/clean-up'
import { cliJson, runCli } from '../../../support/cli'
import { dataPath } from '../../../support/data'
import { matchMarks } from '../../../support/marks'
import { syntheticBreathing, syntheticEcg } from '../../../support/signals'
import { describeWith } from '../../../support/suites'

describe('analyze', () => {
  it('takes the best-named channel, and counts times from the first sample', async () => {
    const { values, beats } = syntheticEcg(60, 200)
    const breathing = syntheticBreathing(60, 200)
    const rows = Array.from(values, (mv, at) => `${(100 + at / 200).toFixed(3)},1,${breathing[at]},${mv}`)
    const path = tempFile('bench.csv', ['time_s,spare,Resp,ECG', ...rows].join('\n'))
    const [heart, lungs, spare] = await Promise.all([
      cliJson('analyze', 'ecg', path),
      cliJson('analyze', 'resp', path),
      cliJson('analyze', 'ecg', path, '--channel', 'spare'),
    ])
    expect(heart).toMatchObject({ sampleRate: 200, heartRate: expect.closeTo(72, 0), hrv: { pnn50: 0 }, reason: null })
    expect(matchMarks(heart.beats, beats, 0.004)).toMatchObject({ extra: 0, missed: 0 })
    expect(lungs.breathRate).toBeCloseTo(15, 0)
    expect(spare).toMatchObject({
      beats: [],
      heartRate: null,
      hrv: { sdnn: null },
      reason: expect.stringMatching(/flat/),
    })
  })

  it('asks for the rate of a file that has none', async () => {
    const result = await runCli('analyze', 'ecg', tempFile('plain.txt', syntheticEcg(5, 200).values.join('\n')))
    expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(/--rate/) })
  })

  it.each(['800\n850\n790\n900\n', 'RR [s]\r\n0.8\r\n0.85\r\n0.79\r\n0.9'])('reads the intervals %j', async (text) => {
    const { meanNN, sdnn, rmssd, pnn50 } = await cliJson('analyze', 'hrv', tempFile('rr.txt', text))
    const expected = [835, Math.sqrt(7700 / 3), Math.sqrt(18_200 / 3), 200 / 3]
    expect([meanNN, sdnn, rmssd, pnn50]).toEqual(expected.map((value) => expect.closeTo(value, 6)))
  })

  it.each([
    ['800\n-5\n790\n', /Interval 2 is -5/],
    ['72\n75\n71\n', /rates/],
  ])('refuses the intervals %j', async (text, message) => {
    const result = await runCli('analyze', 'hrv', tempFile('rr.txt', text))
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(message) })
  })
})

describeWith(['data'], 'analyze on public data', () => {
  it('gives the figures that pyHRV publishes', async () => {
    const { meanNN, sdnn, rmssd, pnn50 } = await cliJson('analyze', 'hrv', dataPath('hrv', 'pyhrv_short_ms.txt'))
    expect([meanNN, sdnn, rmssd, pnn50]).toEqual(
      [888.955, 95.69, 101.301, 48.512].map((value) => expect.closeTo(value, 3)),
    )
  })

  it('gives no rate for an AD8232 log that holds only hum', async () => {
    const result = await cliJson('analyze', 'ecg', dataPath('logs', 'ad8232_ms_adc.csv'))
    expect(result).toMatchObject({ beats: [], heartRate: null, reason: expect.stringMatching(/hum/) })
  })
})
