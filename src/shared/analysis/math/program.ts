import { plural } from '../../util/format'
import { type Memory, OVER_TIME, type OverTime } from './over-time'
import { type CallTerm, type ChannelTerm, channelTerms, FormulaError, type Term } from './parse'
import { POINTWISE, type Pointwise } from './pointwise'

// The mean rate of samples with their own times settles as they arrive. Further off than this, a notch would miss.
const RATE_DRIFT = 0.005

/** Consecutive samples of every input, at the same times. */
export interface FormulaInput {
  readonly times: Float64Array
  readonly values: readonly Float64Array[]
  readonly sampleRate: number | null
  readonly startsStretch: boolean
}

export interface FormulaContext {
  /** The position of a channel among the inputs, and its unit. */
  readonly input: (term: ChannelTerm) => { index: number; unit: string }
  /** Null while it is not known. */
  readonly sampleRate: number | null
  /** The rates that the samples had before. A function that suits any of them is blank only at the others. */
  readonly earlierRates?: readonly number[]
  readonly untimed: boolean
}

interface Step {
  /** Empty where it is not known, as after any scaling. */
  readonly unit: string
  /** The caller may change the result. */
  readonly run: (input: FormulaInput) => Float64Array
}

const ONE_SAMPLE: FormulaInput = { times: new Float64Array(1), values: [], sampleRate: null, startsStretch: true }

const plainUnit = (unit: string): string => unit.trim().replace(/^[µμ]/, 'u')
export const unitsDiffer = (one: string, other: string): boolean =>
  one !== '' && other !== '' && plainUnit(one) !== plainUnit(other)

function blankInfinite(values: Float64Array): Float64Array {
  for (let at = 0; at < values.length; at++) if (values[at] - values[at] !== 0) values[at] = NaN
  return values
}

function applyBetweenBlanks(memory: Memory, values: Float64Array, times: Float64Array): void {
  for (let start = 0, end = 0; start < values.length; start = ++end) {
    while (end < values.length && values[end] === values[end]) end++
    if (end > start) memory.apply(values.subarray(start, end), times.subarray(start, end))
    if (end < values.length) memory.reset()
  }
}

function unknownFunction({ name, at }: CallTerm): FormulaError {
  if (name === 'log') return new FormulaError('write ln for the natural logarithm, or log10.', at)
  const names = [...OVER_TIME.keys(), ...POINTWISE.keys()].filter((known) => /^\w/.test(known))
  return new FormulaError(`there is no function "${name}". There are: ${names.join(', ')}.`, at)
}

/** A checked formula, which is run over one block after another. Its results are finite, or NaN for a blank. */
export class Program {
  readonly warnings = new Set<string>()
  /** The functions of the past that it uses. */
  readonly remembers = new Set<string>()
  readonly unit: string
  readonly run: Step['run']

  /** Throws a `FormulaError`. */
  constructor(
    term: Term,
    private readonly context: FormulaContext,
  ) {
    ;({ unit: this.unit, run: this.run } = this.compile(term))
  }

  private compile(term: Term): Step {
    if (term.kind === 'number') return { unit: '', run: ({ times }) => new Float64Array(times.length).fill(term.value) }
    if (term.kind === 'channel') {
      const { index, unit } = this.context.input(term)
      return { unit, run: ({ values }) => blankInfinite(values[index].slice()) }
    }
    const pointwise = POINTWISE.get(term.name)
    if (pointwise) return this.pointwise(term, pointwise)
    const overTime = OVER_TIME.get(term.name)
    if (overTime) return this.overTime(term, overTime)
    throw unknownFunction(term)
  }

  private pointwise({ name, args, at }: CallTerm, { arity: [least, most], run, unit }: Pointwise): Step {
    if (args.length < least || args.length > most)
      throw new FormulaError(
        `${name} takes ${plural(least, 'argument')}${most > least ? ' or more' : ''}, not ${args.length}.`,
        at,
      )
    const steps = args.map((arg) => this.compile(arg))
    const units = steps.map((step) => step.unit)
    const first = units.find(Boolean) ?? ''
    const other = unit && units.find((candidate) => unitsDiffer(first, candidate))
    if (other) this.warnings.add(`"${name}" joins ${first} with ${other}. Units are not converted.`)
    return {
      unit: unit === 'kept' && !other && units.every(Boolean) ? first : '',
      run(input) {
        const values = steps.map((step) => step.run(input))
        run(values)
        return blankInfinite(values[0])
      },
    }
  }

  private overTime({ name, args, at }: CallTerm, method: OverTime): Step {
    if (args.length !== method.parameters.length + 1)
      throw new FormulaError(`write ${name}(${['channel', ...method.parameters].join(', ')}).`, at)
    if (this.context.untimed) throw new FormulaError(`${name} needs the sample rate, and this file gives none.`, at)
    const signal = this.compile(args[0])
    const numbers = args.slice(1).map((arg) => this.plainNumber(arg, name))
    const objection = method.objection(numbers, this.context.sampleRate)
    const hasSuited = this.context.earlierRates?.some((rate) => !method.objection(numbers, rate))
    if (objection && !hasSuited) throw new FormulaError(objection, args[1].at)
    this.remembers.add(name)

    let memory: Memory | null = null
    let startedAt = NaN
    const run = (input: FormulaInput): Float64Array => {
      const values = signal.run(input)
      const rate = numbers.length === 0 ? 1 : (input.sampleRate ?? NaN)
      if (!(Math.abs(rate / startedAt - 1) <= RATE_DRIFT) || (input.startsStretch && rate !== startedAt)) {
        const unfit = rate > 0 ? method.objection(numbers, rate) : 'the rate is not known.'
        if (unfit) this.warnings.add(`${name} is blank where ${unfit}`)
        memory = unfit ? null : method.start(numbers, rate)
        startedAt = rate
      }
      if (!memory) return values.fill(NaN)
      if (input.startsStretch) memory.reset()
      applyBetweenBlanks(memory, values, input.times)
      return blankInfinite(values)
    }
    return { unit: name === 'derivative' && signal.unit ? `${signal.unit}/s` : signal.unit, run }
  }

  private plainNumber(term: Term, name: string): number {
    const [value] = channelTerms(term).length === 0 ? this.compile(term).run(ONE_SAMPLE) : [NaN]
    if (Number.isNaN(value)) throw new FormulaError(`${name} needs a plain number here.`, term.at)
    return value
  }
}
