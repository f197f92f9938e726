import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { importFile } from '@main/formats/import-file'
import { RowBuffer, RowScanner } from '@main/formats/table/row-scanner'
import { encodeAnnotations, parseAnnotations } from '@main/formats/wfdb/annotations'
import { tempFolder } from '../../support/clean-up'
import { readAll } from '../../support/decode'
import { expectReadOrRefused } from '../../support/fuzz'
import { riffChunk, waveBytes } from '../../support/wave-file'
import { workbookBytes } from '../../support/workbook'
import { DISCONTINUOUS_EDF, edfBytes, exported, lines, sessionOf, wave } from './support'

const notes = encodeAnnotations([{ sample: 5000, code: 28, signal: 1, text: '(AF' }], 100)
const RECORD = {
  'r.hea': 'r 2 100 4 10:00:00 01/02/2003\nr.dat 212x2 200(3)/mV 12 0 0 0 0 a\nr.dat 212:1+0 1\n',
  'r.dat': 'abcdefghijklmnopqr',
  'r.atr': notes,
}

const SAVED =
  'empatica-ibi.csv extra-columns.txt no-x.lvm rigol.csv saleae-i2c.csv shimmer.csv short.lvm tektronix.csv watch.csv'

describe('damaged files open with rising times, or are refused with a message', () => {
  it.each([
    ['f.edf', edfBytes(DISCONTINUOUS_EDF)],
    ['r.hea', RECORD['r.hea']],
    ['r.atr', notes],
    ['f.csv', `Title\n# Sample rate: 250 Hz\ntime [ms];ecg;note\n${lines(12, (at) => `${4 * at};${wave(at)},5;"a"`)}`],
    ['f.csv', `n,date,a,b\n${lines(12, (at) => `${at},05/03/2024 10:00:0${at >> 2},${wave(at)},${at % 3 ? '' : at}`)}`],
    ['f.txt', lines(12, (at) => `${at} ${wave(at)}`)],
    ['f.log', lines(6, (at) => `[2024-03-05 10:00:0${at}.000] a:${wave(at)}`)],
    ['f.txt', 'a.acq\n4 msec/sample\n1 channels\nECG\nmV\nsec\tCH1\n\t3\n0\t5\n0.004\t9\n0.008\t7\n'],
    ['f.csv', `X[s],a,X[s],b\n${lines(12, (at) => `${at / 4},${wave(at)} mV,${at},${at % 3}`)}`],
    [
      'f.wav',
      waveBytes({
        channels: 2,
        bits: 24,
        extensible: true,
        data: '0102'.repeat(12),
        after: [riffChunk('cue ', Buffer.alloc(28))],
      }),
    ],
    [
      'f.xlsx',
      workbookBytes({
        a: [
          ['t', 'a'],
          [0, 5],
          [1, 9],
        ],
      }),
    ],
    [
      'f.csv',
      `name,type,start_time,duration,"data"\n${lines(12, (at) => `"s","data",${at / 100},0.001,${at % 2 ? '0x0A' : '0x35'}`)}`,
    ],
    ...SAVED.split(' ').map((name) => [name, readFileSync(`tests/fixtures/tables/${name}`)] as const),
  ])('%s (%#)', (name, content) => {
    const folder = tempFolder()
    for (const [file, bytes] of Object.entries(RECORD)) writeFileSync(join(folder, file), bytes)
    const open = (bytes: Uint8Array) => {
      writeFileSync(join(folder, name), bytes)
      return importFile(join(folder, name))
    }
    return expectReadOrRefused(content, open, (session, isIntact) => {
      if (isIntact) expect(session.events.length + (session.channels[0]?.length ?? 0)).toBeGreaterThan(1)
      for (const channel of session.channels) {
        const times = channel.times(0, channel.length)
        expect(times.every((time, at) => Number.isFinite(time) && !(time < times[at - 1]))).toBe(true)
      }
      session.close()
    })
  })
})

describe('round trips', () => {
  it('the fast path reads a number exactly as Number does', () => {
    const number = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
      fc.stringMatching(/^-?\d{1,12}\.\d{0,9}$/),
    )
    fc.assert(
      fc.property(fc.array(number, { minLength: 1 }), (cells) => {
        const block = new RowBuffer(cells.length)
        new RowScanner({ separator: 'comma', decimal: 'point' }, block).scan(Buffer.from(`${cells.join(', ')}\r\n`), 0)
        expect(cells.map((_, at) => block.column(at)[0])).toEqual(cells.map(Number))
      }),
    )
  })

  it('WFDB annotations come back as written', () => {
    const annotation = fc.record({
      sample: fc.integer({ min: 1, max: 2 ** 33 }),
      code: fc.integer({ min: 1, max: 49 }),
      signal: fc.nat(255),
      text: fc.string(),
    })
    fc.assert(
      fc.property(fc.array(annotation), (annotations) => {
        annotations.sort((one, other) => one.sample - other.sample)
        expect(parseAnnotations(encodeAnnotations(annotations, 360))).toEqual({
          annotations,
          resolution: 360,
          complete: true,
        })
      }),
    )
  })

  it('any 16-bit samples with any losses come back from any export', () => {
    const values = fc.array(fc.option(fc.integer({ min: -32768, max: 32767 }), { nil: NaN, freq: 12 }), {
      minLength: 2,
      maxLength: 90,
      size: 'max',
    })
    return fc.assert(
      fc.asyncProperty(
        values,
        fc.constantFrom(0.5, 25, 360, 976.5625, 8000),
        fc.constantFrom('csv', 'edf', 'bdf', 'hea'),
        async (codes, rate, extension) => {
          const written = [7, 8, ...codes]
          const { path } = await exported(
            sessionOf([{ name: 'a', stretches: [[0, rate, written]] }]),
            `out.${extension}`,
          )
          const { values, session } = await readAll(path)
          expect([values.a, session.channels[0].sampleRate]).toEqual([written, rate])
        },
      ),
    )
  })
})
