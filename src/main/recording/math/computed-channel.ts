import { Channel } from '../channel'
import type { PageFile } from '../store/page-file'
import { DerivedSamples } from '../store/samples'
import { type BoundFormula, firstNameOfId, sourceOfId } from './bind-formula'
import { readKept, SAME_TIME_SECONDS, valuesAt } from './values-at'

const STEP_SAMPLES = 4096
// The mean rate of samples with their own times is known well enough after this long.
const SETTLING_SECONDS = 1

const scaleOf = ({ gain, offset, unit }: Channel): string => [gain, offset, unit].join()

/** The samples that one formula gives with its inputs at one scale. Any change makes a new one, under the same id. */
export class ComputedChannel extends Channel {
  override readonly computed = true
  private readonly base: Channel
  private readonly scales: readonly string[]

  constructor(
    id: string,
    private readonly formula: string,
    readonly bound: BoundFormula,
    private readonly pages: PageFile,
  ) {
    const { program, inputs } = bound
    const name = firstNameOfId(id)
    // A slope named after a pressure is no pressure.
    const role = program.remembers.has('derivative') ? 'none' : undefined
    const { untimed, frameRate } = inputs[0].spec
    const spec = { name, formerName: `=${name}`, unit: program.unit, role, untimed, frameRate } as const
    super(sourceOfId(id), spec, new DerivedSamples(pages, inputs[0].samples))
    this.base = inputs[0]
    this.scales = inputs.map(scaleOf)
  }

  override get sampleRate(): number | null {
    return this.base.sampleRate
  }

  override get backlog(): number {
    return this.base.length + this.base.backlog - this.length
  }

  follows(formula: string, inputs: readonly Channel[]): boolean {
    const isSame = (input: Channel, at: number): boolean =>
      input === this.bound.inputs[at] && scaleOf(input) === this.scales[at]
    return formula === this.formula && inputs.length === this.scales.length && inputs.every(isSame)
  }

  /** Computes one more block, and tells whether there was one. Once the inputs have `ended`, it waits for none. */
  step(ended: boolean): boolean {
    const { base, length: from } = this
    const { program, inputs } = this.bound
    if (base.samples.options.countOnly) return false
    this.samples.timeFault = inputs.find(({ samples }) => samples.timeFault)?.samples.timeFault ?? null
    const { stretches } = base.samples.timeline
    const number = base.stretchOf(from)
    const to = Math.min(this.readyUpTo(ended), from + STEP_SAMPLES, stretches[number + 1]?.index ?? Infinity)
    if (to <= from) return false
    const times = base.times(from, to)
    const values = inputs.map((input) =>
      input === base ? readKept(base, from, to) : valuesAt(input, base, from, times),
    )
    const { index, rate } = stretches[number]
    this.samples.append(
      program.run({ times, values, sampleRate: rate ?? base.sampleRate, startsStretch: index === from }),
    )
    return true
  }

  retire(): void {
    this.retired = true
    this.pages.close()
  }

  private readyUpTo(ended: boolean): number {
    const { base } = this
    const { program, inputs } = this.bound
    const hasOwnTimes = base.samples.timeline.stretches.at(-1)?.rate === null
    if (!ended && hasOwnTimes && program.remembers.size > 0 && base.lastTime - base.firstTime < SETTLING_SECONDS)
      return 0
    let ready = base.length
    for (const input of inputs) {
      if (input === base || (ended && input.backlog === 0)) continue
      ready = Math.min(ready, input.length > 0 ? base.indexAt(input.lastTime + SAME_TIME_SECONDS) : 0)
    }
    return ready
  }
}
