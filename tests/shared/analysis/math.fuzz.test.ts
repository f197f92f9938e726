import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { channelTerms, FormulaError, parseFormula, withNames } from '@shared/analysis/math/parse'
import { Program } from '@shared/analysis/math/program'

const RATE = 100

function compile(text, units = ['', '']) {
  const input = ({ name }) => ({ index: Number(name === 'y'), unit: units[Number(name === 'y')] })
  return new Program(parseFormula(text), { input, sampleRate: RATE, untimed: false })
}

function run(text, x, y = x, cuts = []) {
  const program = compile(text)
  const edges = [...new Set([0, ...cuts.map((cut) => cut % x.length), x.length])].sort((one, other) => one - other)
  return edges.slice(1).flatMap((to, block) => {
    const from = edges[block]
    const times = Float64Array.from({ length: to - from }, (_, at) => (from + at) / RATE)
    const values = [x, y].map((all) => Float64Array.from(all.slice(from, to)))
    return [...program.run({ times, values, sampleRate: RATE, startsStretch: from === 0 })]
  })
}

const finite = (value) => (Number.isFinite(value) ? value : NaN)
const sample = fc.oneof(
  { weight: 9, arbitrary: fc.integer({ min: -5000, max: 5000 }).map((n) => n / 100) },
  fc.constant(NaN),
)
const signal = fc.array(sample, { minLength: 1, maxLength: 60, size: 'max' })

describe('a formula', () => {
  it.each([
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^x^2', 512],
    ['2**-x', 0.125],
    ['2 * x^2 + 1', 19],
    ['12 / x / 2', 2],
    ['x − 1 × 2', 1],
    ['x > 2 && x < 4', 1],
    ['x > 5 ? 1 / 0 : -1', -1],
    ['MAX(1, x, 2) + min(x, 0)', 3],
    ['round(-x / 2)', -2],
    ['cos(pi) * "x"', -3],
    ['1 / (x - 3)', NaN],
    ['1 / (1 / (x - 3))', NaN],
    ['sqrt(-x) < 1', NaN],
    ['ln(-x)^0', NaN],
  ])('%s is %d where x is 3', (text, value) => expect(run(text, [3])).toEqual([value]))

  it('follows a thermistor’s B curve', () => {
    const celsius = run('1 / (1/298.15 + ln(x / 10000) / 3950) - 273.15', [10000, 33620.6, 3588.2])
    expect(celsius.map((value) => Number(value.toFixed(2)) + 0)).toEqual([25, 0, 50])
  })

  it('starts anew after a blank', () => {
    expect(run('average(x, 0.02)', [1, 3, 7, NaN, 10, 20])).toEqual([NaN, 2, 5, NaN, NaN, 15])
    expect(run('round(derivative(x))', [1, 3, NaN, 10, 9])).toEqual([NaN, 200, NaN, NaN, -100])
    expect(run('lowpass(x, 5)', [1, 1, NaN, 9, 9]).map(Math.round)).toEqual([1, 1, NaN, 9, 9])
    expect(run('average(x, 0.02)', [1e30, 1, 2, 3]).slice(2)).toEqual([1.5, 2.5])
  })

  it.each([
    ['lowpass(x, 10)', Math.SQRT1_2],
    ['highpass(x, 10)', Math.SQRT1_2],
    ['notch(x, 10)', 0],
  ])('%s passes %d of a 10 Hz sine', (text, gain) => {
    const sine = Array.from({ length: 1000 }, (_, at) => Math.sin((2 * Math.PI * 10 * at) / RATE))
    expect(Math.hypot(...run(text, sine).slice(-100)) / Math.sqrt(50)).toBeCloseTo(gain, 4)
  })

  it.each([
    ['x +', 'At character 4: a value is missing after +.'],
    ['(x + 1', 'At character 7: a closing bracket is missing.'],
    ['2x', 'At character 2: a * is missing'],
    ['lead II', 'At character 6: an operator is missing. A name with a space goes in quotes.'],
    ['x * 1,5', 'Write decimals with a point.'],
    [',5 * x', 'At character 1: unexpected ",".'],
    ['max(x y)', 'At character 7: a comma or an operator is missing.'],
    ['1 < x < 2', 'join two comparisons with &&'],
    ['1 + log(x)', 'At character 5: write ln'],
    ['constructor(x)', 'there is no function "constructor"'],
    ['x.y', 'goes in quotes'],
    ['sqrt(x, 2)', 'sqrt takes 1 argument, not 2.'],
    ['lowpass(x)', 'write lowpass(channel, Hz).'],
    ['lowpass(x, y)', 'At character 12: lowpass needs a plain number here.'],
    ['lowpass(x, 50)', 'At character 12: 50 Hz is not below half the sample rate'],
    ['average(x, 1e5)', 'over the limit of 1,000,000 samples'],
    ['('.repeat(40) + 'x' + ')'.repeat(40), 'nested 32 deep at most'],
  ])('%s is refused', (text, message) => expect(() => compile(text)).toThrow(message))

  it('warns where units that differ are added, and not once one is scaled', () => {
    expect([...compile('x + y', ['mV', 'µV']).warnings]).toEqual(['"+" joins mV with µV. Units are not converted.'])
    expect(compile('x * 1000 + y', ['mV', 'µV']).warnings.size).toBe(0)
    expect(compile('derivative(x - y)', ['uV', 'µV']).unit).toBe('uV/s')
  })

  it('agrees with JavaScript, written with the fewest brackets', () => {
    const OPERATORS = [
      ['+', 1, (a, b) => a + b],
      ['-', 1, (a, b) => a - b],
      ['*', 2, (a, b) => a * b],
      ['/', 2, (a, b) => a / b],
      ['^', 4, (a, b) => (Number.isNaN(a) ? NaN : a ** b)],
    ] as const
    const inside = (term, rank) => (term.rank < rank ? `(${term.text})` : term.text)
    const { term } = fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 5, depthSize: 'large' },
        fc.constantFrom(
          { text: 'x', rank: 9, value: (x) => x },
          { text: '2', rank: 9, value: () => 2 },
          { text: '.5', rank: 9, value: () => 0.5 },
        ),
        tie('term').map((a) => ({ text: `-${inside(a, 3)}`, rank: 3, value: (x) => -a.value(x) })),
        tie('term').map((a) => ({ text: `ln(${a.text})`, rank: 9, value: (x) => finite(Math.log(a.value(x))) })),
        fc.tuple(tie('term'), fc.constantFrom(...OPERATORS), tie('term')).map(([a, [sign, rank, apply], b]) => ({
          text: `${inside(a, sign === '^' ? 5 : rank)} ${sign} ${inside(b, sign === '^' ? 3 : rank + 1)}`,
          rank,
          value: (x) => finite(apply(a.value(x), b.value(x))),
        })),
      ),
    }))
    fc.assert(fc.property(term, signal, ({ text, value }, x) => void expect(run(text, x)).toEqual(x.map(value))))
  })

  it('averages as a plain sum does', () => {
    fc.assert(
      fc.property(signal, fc.integer({ min: 1, max: 7 }), (x, count) => {
        run(`average(x, ${count / RATE})`, x).forEach((value, at) => {
          const mean = at < count - 1 ? NaN : x.slice(at + 1 - count, at + 1).reduce((sum, one) => sum + one) / count
          if (Number.isNaN(mean)) expect(value).toBeNaN()
          else expect(value).toBeCloseTo(mean, 10)
        })
      }),
    )
  })

  it('gives the same however the samples are split into blocks', () => {
    const text = fc.constantFrom(
      'derivative(x)',
      'average(x, 0.05)',
      'bandpass(x, 1, 20)',
      'notch(average(x, .02), 9) - x',
    )
    fc.assert(
      fc.property(text, signal, fc.array(fc.nat()), (formula, x, cuts) => {
        expect(run(formula, x, x, cuts)).toEqual(run(formula, x))
      }),
    )
  })

  it('is computed or refused with a place, whatever is typed', () => {
    const pieces = [...'xy1.e+-*/^%()(),;?:<>=!&|"\'[]\\ µ', 'max(', 'if(', 'average(', 'this', 'pi', '"a b"', '1e999']
    const typed = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(''))
    fc.assert(
      fc.property(fc.oneof(typed, fc.string({ unit: 'binary' })), (text) => {
        try {
          compile(text)
        } catch (error) {
          if (!(error instanceof FormulaError)) throw error
          return error.at >= 0 && error.at <= text.length
        }
        const names = (formula) => channelTerms(parseFormula(formula)).map(({ name }) => name)
        expect(names(withNames(text, ({ name }) => `${name} "\\`))).toEqual(names(text).map((name) => `${name} "\\`))
        return !run(text, [0, 1]).some((value) => Math.abs(value) === Infinity)
      }),
      { numRuns: 1500 },
    )
  })
})
