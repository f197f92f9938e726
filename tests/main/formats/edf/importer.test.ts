import { describe, expect, it } from 'vitest'
import { tempFile } from '../../../support/clean-up'
import { readAll } from '../../../support/decode'
import { DISCONTINUOUS_EDF, edfBytes, markersOf } from '../support'

const open = (bytes: Uint8Array) => readAll(tempFile('file.edf', bytes))
const ramp = { signals: [['a', 'mV', [-1, 1], [-100, 100], 2]], records: [[[1, 2]], [[3, 4]]] }

describe('the EDF importer', () => {
  it('reads mixed rates, pauses, annotations and the start of a discontinuous file', async () => {
    const { session, values, times, warnings } = await open(edfBytes(DISCONTINUOUS_EDF))
    expect(values).toEqual({ ECG: [0, 1, -1, 100, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8], slow: [1, 2, 3] })
    expect(times.slow).toEqual([0.25, 1.25, 10.25])
    expect(session.channels.map(({ unit, sampleRate }) => [unit, sampleRate])).toEqual([
      ['µV', 4],
      ['', 1],
    ])
    expect(markersOf(session)).toEqual([
      [0.5, 'Müde', 1.5],
      [0.5, 'second', 1.5],
      [10, 'resumed', undefined],
    ])
    expect([session.startedAtMs, warnings]).toEqual([new Date(2002, 2, 2, 21, 5, 9).getTime(), []])
  })

  it('reads all 24 bits of BDF, and keeps signals of one name apart', async () => {
    const signal = ['x', '', [-8388608, 8388607], [-8388608, 8388607], 2]
    const { values } = await open(
      edfBytes({
        bdf: true,
        signals: [signal, signal],
        records: [
          [
            [-8388608, 8388607],
            [-1, 65536],
          ],
        ],
      }),
    )
    expect(values).toEqual({ x: [-8388608, 8388607], 'x (2)': [-1, 65536] })
  })

  it.each([
    ['was cut short', edfBytes(ramp).subarray(0, -1), [0.01, 0.02]],
    ['was never ended', edfBytes({ ...ramp, count: -1 }), [0.01, 0.02, 0.03, 0.04]],
  ])('reads the whole records of a file that %s, and says that it is incomplete', async (_, bytes, expected) => {
    const { session, values } = await open(bytes)
    expect([values.a, session.complete]).toEqual([expected, false])
  })

  it.each([
    [edfBytes(ramp).subarray(0, 300), /ends within its header/],
    [edfBytes({ ...ramp, seconds: 0 }), /no duration/],
    [edfBytes({ ...ramp, signals: [['a', '', ['x', 1], [0, 1], 2]] }), /physical minimum of "a" is "x"/],
    [edfBytes({ signals: [['a', '', [0, 1], [0, 1], 99_999_999]], records: [] }), /limit/],
    [Buffer.from('1,2\n3,4\n'), /neither EDF nor BDF/],
  ])('refuses a bad file by its cause (%#)', (bytes, message) => expect(open(bytes)).rejects.toThrow(message))
})
