import { readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { readAll } from '../../support/decode'
import { exported, markersOf, openText, range, sessionOf, wave } from './support'

const START_MS = new Date(2024, 2, 5, 21, 5, 9, 250).getTime()
const fast = range(1000, (at) => (at === 70 || at === 71 ? NaN : wave(at) / 200))
const slow = range(100, (at) => wave(at) - 40_000)

function mixedSession() {
  const session = sessionOf(
    [
      { name: '=lead, I', unit: 'mV', stretches: [[0, 250, fast]] },
      { name: 'slow', unit: 'counts', stretches: [[0, 25, slow]] },
    ],
    START_MS,
  )
  session.addMarker({ time: 1.2, label: '=Müde, "so"' })
  session.addMarker({ time: 3, label: 'N' })
  return session
}

describe.each(['csv', 'edf', 'bdf', 'hea'])('an export to .%s', (extension) => {
  const reopen = async (session, target = {}) => readAll((await exported(session, `out.${extension}`, target)).path)

  it('opens again with the same values, rates, lost samples and markers', async () => {
    const { session, values, warnings } = await reopen(mixedSession())
    expect([values, warnings]).toEqual([{ '=lead, I': fast, slow }, []])
    expect(session.channels.map(({ unit, sampleRate }) => [unit, sampleRate])).toEqual([
      ['mV', 250],
      ['counts', 25],
    ])
    expect(markersOf(session)).toEqual(markersOf(mixedSession()))
    if (extension !== 'csv') expect(Number(session.startedAtMs) + session.origin * 1000).toBe(START_MS)
  })

  it('holds only the chosen span and channels', async () => {
    const source = mixedSession()
    const { session, values } = await reopen(source, { from: 1, to: 2.008, channels: [source.channels[0]] })
    expect(values).toEqual({ '=lead, I': fast.slice(250, 503) })
    expect(markersOf(session)).toEqual([[0.2, '=Müde, "so"', undefined]])
  })

  it.each([2.5, 200])('keeps the time of the samples that resume at %d s', async (resume) => {
    const { values, times } = await reopen(
      sessionOf([
        {
          name: 'a',
          stretches: [
            [0, 100, range(123, wave)],
            [resume, 100, range(77, wave)],
          ],
        },
      ]),
    )
    expect(values.a.filter(Number.isFinite)).toEqual([...range(123, wave), ...range(77, wave)])
    expect(times.a.at(-77)).toBeCloseTo(resume, 9)
  })

  it('marks the beats of an ECG', async () => {
    const pulses = range(2500, (at) => Math.round(1000 * Math.exp(-(((at % 200) - 100) ** 2) / 12)))
    const session = sessionOf([{ name: 'ecg', role: 'ecg', stretches: [[0, 250, pulses]] }])
    const { path, paths } = await exported(session, `out.${extension}`)
    const beats =
      extension === 'csv'
        ? readFileSync(paths[1], 'utf8')
            .split('\n')
            .filter((line) => line.includes(',beat,ecg'))
            .map(parseFloat)
        : markersOf((await readAll(path)).session).map(([time]) => time)
    expect(beats.slice(0, 12)).toEqual(range(12, (beat) => expect.closeTo(0.4 + 0.8 * beat, 2)))
  })
})

describe('exports', () => {
  const codes = [-8388608, 8388607, 0, -1, 1, 4194305]

  it.each(['bdf', 'hea'])('keep all 24 bits in .%s', async (extension) => {
    const { path, warnings } = await exported(
      sessionOf([{ name: 'a', stretches: [[0, 500, codes]] }]),
      `out.${extension}`,
    )
    expect([(await readAll(path)).values.a, warnings]).toEqual([codes, []])
  })

  it('keep a converter’s codes in BDF, whatever its scale', async () => {
    const gain = 2420 / 6 / 8388607
    const spec = {
      name: 'a',
      quantisation: { gain, offset: 0 },
      stretches: [[0, 500, range(50, (at) => wave(at) * 999 * gain)]],
    }
    const { values } = await readAll((await exported(sessionOf([spec]), 'out.bdf')).path)
    expect(values.a.map((value) => value / gain)).toEqual(range(50, (at) => expect.closeTo(wave(at) * 999, 1)))
  })

  it('say when EDF’s 16 bits round the values', async () => {
    const { path, warnings } = await exported(sessionOf([{ name: 'a', stretches: [[0, 500, codes]] }]), 'out.edf')
    expect(warnings).toEqual([expect.stringMatching(/rounded to steps of 259.*BDF/)])
    const { values } = await readAll(path)
    expect(values.a).toEqual(codes.map((code) => expect.toSatisfy((value) => Math.abs(value - code) < 130)))
  })

  it('write the header and rows of a CSV alone, and open an untimed one again', async () => {
    const { session } = await openText('a\n1.5\nnan\n3\nnan\n')
    const { path, paths } = await exported(session, 'out.csv')
    expect([readFileSync(path, 'utf8'), paths]).toEqual(['time_s,a\n,1.5\n,\n,3\n,\n', [path]])
    expect((await readAll(path)).values).toEqual({ a: [1.5, NaN, 3, NaN] })
  })

  it('refuse what an even grid cannot hold', async () => {
    await expect(exported((await openText('1\n5\n2\n')).session, 'out.edf')).rejects.toThrow(/no sample rate/)
    const changing = sessionOf([
      {
        name: 'a',
        stretches: [
          [0, 100, [1, 2]],
          [1, 200, [3, 4]],
        ],
      },
    ])
    await expect(exported(changing, 'out.hea')).rejects.toThrow(/rate of a changes/)
  })

  it.each([
    ['out.hea', 'out.dat'],
    ['out.hea', 'out.atr'],
    ['out.csv', 'out.markers.csv'],
  ])('to %s do not overwrite %s', async (name, beside) => {
    const folder = dirname((await exported(mixedSession(), 'first.edf')).path)
    writeFileSync(join(folder, beside), 'mine')
    await expect(exported(mixedSession(), name, { path: join(folder, name) })).rejects.toThrow(/exists already/)
    expect(readFileSync(join(folder, beside), 'utf8')).toBe('mine')
  })
})
