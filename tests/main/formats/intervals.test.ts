import { resolve } from 'node:path'
import { describe, expect, it } from 'vitest'
import { readIntervals } from '@main/formats/intervals/read-intervals'
import { Job } from '@main/system/job'
import { tempFile } from '../../support/clean-up'
import { cliJson, runCli } from '../../support/cli'
import { lines, range } from './support'

const saved = (name: string) => resolve('tests/fixtures/tables', name)
const read = (text: string, unit?) =>
  readIntervals(tempFile('rr.csv', text), { options: {}, choose: () => undefined, unit }, new Job())
const rr = (at: number) => 900 + ((at * 37) % 190)
const rows = (row: (ms: number, at: number) => unknown) => lines(30, (at) => String(row(rr(at), at)))
const thousands = (mark: string) => (ms: number) => String(ms).replace(/^1(?=...$)/, `1${mark}`)

it('converts intervals that count samples, and asks for the rate', async () => {
  const path = tempFile('rr.csv', 'RR (samples)\n400\n410\n')
  expect(await cliJson('analyze', 'hrv', path, '--rate', '500')).toMatchObject({ meanNN: 810 })
  expect((await runCli('analyze', 'hrv', path)).stderr).toMatch(/counts samples.*--rate/)
})

it.each([['PR interval (ms),RR interval (ms)\n210,980\n215,920\n207,995\n'], ['0,98\n0,92\n0,995\n']])(
  'finds the beat-to-beat intervals in %j',
  async (text) => {
    expect((await read(text)).ms).toEqual([980, 920, 995])
  },
)

it.each([
  ['time_s,RR [ms]\n3.8,\n4.61,\n5.42,\n', /column "RR" has no numbers/],
  [`time_s,RR [ms]\n${rows((_, at) => `${10 + 0.8 * at},`)}`, /column "RR" has no numbers/],
  ['time_s\n3.8\n4.61\n5.42\n', /times of beats/],
  ['Time (ms)\n800\n', /times of beats/],
])('takes no times for intervals, however few (%#)', async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause)
})

describe('analyze hrv on the saved cases', () => {
  it.each([
    [
      'rr-thousands-de.csv',
      { intervals: 40, sdnn: expect.closeTo(26.9, 1), warnings: [expect.stringMatching(/thousands/)] },
    ],
    ['rr-oneline.txt', { intervals: 40, unit: 'ms', guessed: ['unit'] }],
    ['rr-units-in-cells.csv', { intervals: 40, meanNN: expect.closeTo(844, -1), unit: 's', guessed: [], warnings: [] }],
    [
      'empatica-ibi.csv',
      { intervals: 30, meanNN: expect.closeTo(800, 6), warnings: [expect.stringMatching(/missing in 2 places/)] },
    ],
  ])('%s', async (name, expected) => {
    expect(await cliJson('analyze', 'hrv', saved(name))).toMatchObject(expected)
  })

  it('rr-bpm.csv is refused', async () => {
    const result = await runCli('analyze', 'hrv', saved('rr-bpm.csv'))
    expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(/rates.*not intervals/i) })
  })

  it('says in its text what was a guess', async () => {
    expect((await runCli('analyze', 'hrv', saved('rr-oneline.txt'))).stdout).toMatch(/Read in +ms \(a guess/)
  })
})

describe('a file of intervals', () => {
  it.each([
    ['in seconds, with no heading', rows((ms) => ms / 1000), ['unit'], /read as s/],
    ['in microseconds', rows((ms) => ms * 1000), ['unit'], /read as us/],
    ['with decimal commas', `RR\n${rows((ms) => (ms / 1000).toFixed(3).replace('.', ','))}`, ['unit'], /read as s/],
    ['with commas for thousands', rows(thousands(',')), ['unit'], /thousands/],
    ['with the unit in the name', `rr_s\n${rows((ms) => ms / 1000)}`, [], /^$/],
    ['on one line, with spaces', range(30, rr).join(' '), ['unit'], /^$/],
    ['beside the rate', `HR,RR-interval [ms]\n${rows((ms) => `${Math.round(60_000 / ms)},${ms}`)}`, [], /^$/],
    [
      'beside a breathing rate named RR',
      `RR,IBI\n${rows((ms, at) => `${14 + (at % 3)},${ms}`)}`,
      ['channel', 'unit'],
      /IBI was read/,
    ],
    [
      'in an unnamed column',
      rows((ms, at) => `${Math.round(60_000 / ms)},${at % 2},${ms}`),
      ['channel', 'unit'],
      /ch3 was read/,
    ],
  ])('is read %s', async (_, text, guessed, warning) => {
    const found = await read(text)
    expect([found.ms, found.guessed]).toEqual([range(30, (at) => expect.closeTo(rr(at), 6)), guessed])
    expect(found.warnings.join(' ')).toMatch(warning)
  })

  it.each([
    ['rates with no heading', rows((ms) => Math.round(60_000 / ms)), /like rates/],
    ['rates by their name', `Heart rate\n${rows((ms) => Math.round(ms / 4))}`, /holds rates/],
    ['the times of beats', lines(900, (at) => String(0.8 * at + 0.5)), /times of beats/],
    ['seconds headed as ms', `RR [ms]\n${rows((ms) => ms / 1000)}`, /--unit s/],
    ['a voltage', `a [mV]\n${rows(String)}`, /no time/],
    ['a signal', `ecg\n${rows(String)}`, /analyze ecg/],
    ['mixed units', `n;RR\n${rows((ms, at) => `${at};${at === 5 ? 0.9 : ms}`)}`, /mixes units.*interval 6/],
  ])('is refused where it holds %s', (_, text, message) => expect(read(text)).rejects.toThrow(message))

  it('takes the user’s unit, as for a mouse', async () => {
    expect(await read('101\n98\n104\n', 'ms')).toMatchObject({ ms: [101, 98, 104], guessed: [] })
  })

  it('warns of an interval far from the rest', async () => {
    expect((await read('800\n820\n4100\n790\n')).warnings).toEqual([expect.stringMatching(/interval 3 is 4100/)])
  })

  it('has a gap where the times of its beats skip, and none for times of arrival', async () => {
    let time = 0
    const skipping = await read(
      `time,RR [ms]\n${rows((ms, at) => `${(time += ms / 1000 + (at === 9 ? 20 : 0)).toFixed(3)},${ms}`)}`,
    )
    expect(skipping.ms.findIndex(Number.isNaN)).toBe(9)
    const arriving = await read(`time,RR [ms]\n${rows((ms, at) => `${2 * (at >> 1)},${ms}`)}`)
    expect(arriving.ms).toEqual(range(30, rr))
  })
})
