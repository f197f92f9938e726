import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, it } from 'vitest'
import { describeWith, findTool } from '../../support/suites'
import { exported, range, sessionOf, wave } from './support'

const READ_WITH_MNE = `
import json, sys, mne
def read(path):
    raw = mne.io.read_raw(path, verbose='error')
    notes = [[round(a['onset'], 4), round(a['duration'], 4), a['description']] for a in raw.annotations]
    return dict(rate=raw.info['sfreq'], start=raw.info['meas_date'].isoformat()[:19], values=raw.get_data()[0].tolist(), notes=notes)
print(json.dumps([read(path) for path in sys.argv[1:]]))`

/** A second of samples with one lost, a second's pause, and another second. */
function pausedSession(values: number[]) {
  const first = values.slice(0, 100).with(50, NaN)
  const stretches = [
    [0, 100, first],
    [2, 100, values.slice(100)],
  ]
  const session = sessionOf([{ name: 'a', unit: 'V', stretches }], new Date(2024, 2, 5, 21, 5, 9).getTime())
  session.addMarker({ time: 2.5, label: 'Müde', duration: 0.25 })
  return session
}
const written = (values: number[]) => values.filter((_, at) => at !== 50 && (at < 100 || at >= 200))
const near = (values: number[]) => values.filter((_, at) => at !== 50).map((value) => expect.closeTo(value, 6))
const small = range(200, (at) => wave(at) / 200)
const wide = range(200, (at) => wave(at) * 20_001 - 8_000_000)

describeWith(['mne'], 'MNE', () => {
  it('reads back the values, start, gaps and annotations of EDF+ and BDF+', async () => {
    const paths = [await exported(pausedSession(small), 'out.edf'), await exported(pausedSession(wide), 'out.bdf')].map(
      ({ path }) => path,
    )
    const read = JSON.parse(execFileSync(findTool('mne'), ['-c', READ_WITH_MNE, ...paths], { encoding: 'utf8' }))
    const notes = [
      [0.5, 0.01, 'BAD_lost a'],
      [1, 1, 'BAD_gap a'],
      [2.5, 0.25, 'Müde'],
    ]
    for (const [at, values] of [small, wide].entries()) {
      expect(read[at]).toMatchObject({ rate: 100, start: '2024-03-05T21:05:09', notes })
      expect(written(read[at].values)).toEqual(near(values))
    }
  })
})

describeWith(['biosig'], 'biosig', () => {
  it.each(['edf', 'bdf', 'hea'])('reads back the values, start and annotations of .%s', async (extension) => {
    const { path } = await exported(pausedSession(small), `out.${extension}`)
    const run = (...args: string[]) =>
      execFileSync(findTool('biosig'), args, { encoding: 'utf8', cwd: dirname(path), stdio: 'pipe' })
    const description = run('-JSON', path)
    expect(description).toMatch(/"StartOfRecording"\s*: "2024-03-05 21:05:0(9|8\.9999)/)
    expect(description).toMatch(/"POS"\s*: 2\.(5|49)/)
    run('-CSV', path, `${path}.csv`)
    expect(written(readFileSync(`${path}.csv`, 'utf8').trim().split('\n').slice(1).map(parseFloat))).toEqual(
      near(small),
    )
  })
})
