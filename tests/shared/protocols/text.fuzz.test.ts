import fc from 'fast-check'
import { expect, it } from 'vitest'
import { clock, pad } from '../../support/lines'
import { damaged, decode, split, splitSizes } from '../../support/decode'

const SAMPLES = [
  '1,2.5,-3\r\n',
  'a:1 mV,b=2\n',
  '>x:1\n>y:2§V\n',
  '1 2\n!\n',
  '10:15:01.100 -> 7;8\n',
  't:5,v:1\n',
  '300 301 '.repeat(30),
  'I (300) ecg: 5\n[00:00:01.250,000] <inf> app: a=1 b=2\n',
  '{"t":10,"a":[1,2],"s":"ok"}\n',
  '(1, 2)\n/*3,4*/\n',
  'R[500] IR[5] No finger?\n',
  'S500\nB72\nECG,5\nPPG 6\n',
  '14D\n152\nA0 7\n',
  '$ECG,500*58\n',
  '>a:0:5;10:6\n',
  'n=1 T: 24,5 C / 7%\n',
]
const token = fc.constantFrom(...'019.,-: =>!;\t\r\n\n\0eatvC()[]{}"/*#$', 'nan', '12', 'mV', '0x', 'I (')
const input = fc.oneof(
  fc.constantFrom(...SAMPLES).chain((sample) => damaged(sample.repeat(12))),
  fc.array(token, { maxLength: 400, size: 'max' }).map((tokens) => tokens.join('')),
  fc.uint8Array({ maxLength: 2000, size: 'max' }),
)

it('gives the same values for any bytes at any split, and never fails', () => {
  fc.assert(
    fc.property(
      input,
      splitSizes,
      fc.constantFrom({ rate: 100 }, {}, { timeColumn: 't' }, { lists: 'samples' }, { numbers: 'hex' }),
      (bytes, sizes, settings) => {
        const whole = decode('text', [bytes], settings)
        const pieces = decode('text', split(bytes, sizes), settings)
        expect(pieces.values).toEqual(whole.values)
        expect(pieces.problems.toSorted()).toEqual(whole.problems.toSorted())
        expect(whole.problems.join()).not.toMatch(/decoder failed/)
        for (const times of Object.values(pieces.times))
          expect(times.every((time, at) => time >= (times[at - 1] ?? -Infinity) - 1e-6 * Math.abs(time))).toBe(true)
      },
    ),
  )
})

const PREFIXES = [
  (ms) => `I (${300 + ms}) app: `,
  (ms) => `\x1b[0;32m[${pad(ms, 6, ' ')}][I][main.cpp:7] loop(): `,
  (ms) => `[00:00:00.${pad(ms, 3)},000] <inf> app: `,
  (ms) => `${clock(ms)} > `,
  (ms) => `[2024-03-05 ${clock(ms)}] 00> <info> app: `,
  () => '',
]
const FORMS = [
  (a, b) => `red=${a} ir=${b}`,
  (a, b) => `{"red": ${a}, "ir": ${b}}`,
  (a, b) => `{'red':${a},'ir':${b},'finger':True}`,
  (a, b) => ` red[${a}] ir[${b}]`,
  (a, b) => `/*red:${a},ir:${b}*/`,
  (a, b) => `red,${a},ir,${b}`,
  (a, b) => `red (mV): ${a}\t| ir: ${b} mV No finger?`,
  (a, b) => `red ${a} / ir ${b}`,
]

it('reads any form behind any prefix, with its values and its times', () => {
  const number = fc.oneof(fc.integer(), fc.double({ min: -1e6, max: 1e6, noNaN: true })).map((value) => value + 0)
  const rows = fc.array(fc.tuple(number, number), { minLength: 5, maxLength: 40 })
  fc.assert(
    fc.property(
      rows,
      fc.constantFrom(...PREFIXES),
      fc.constantFrom(...FORMS),
      splitSizes,
      (rows, prefix, form, sizes) => {
        const text = `\n${rows.map(([a, b], at) => `${prefix(20 * at)}${form(a, b)}\r\n`).join('')}`
        const { values, problems, session } = decode('text', split(text, sizes))
        expect([values, problems]).toEqual([{ red: rows.map(([a]) => a), ir: rows.map(([, b]) => b) }, []])
        if (prefix(0) !== '') expect(session.channels[0].sampleRate).toBeCloseTo(50, 5)
      },
    ),
  )
})
