import { type ChannelTerm, channelTerms, FormulaError, parseFormula } from '@shared/analysis/math/parse'
import { Program, unitsDiffer } from '@shared/analysis/math/program'
import { nameInFormula } from '@shared/model/formula'
import type { Channel } from '../channel'

const LISTED_CHANNELS = 40

/** A formula and the channels that it reads. The first gives the result its sample times. */
export interface BoundFormula {
  readonly program: Program
  readonly inputs: readonly Channel[]
}

/** A computed channel's id is `SOURCE/=FIRST NAME`. */
export const computedId = (sourceId: string, name: string): string => `${sourceId}/=${name}`
export const sourceOfId = (id: string): string => id.split('/', 1)[0]
export const firstNameOfId = (id: string): string => id.slice(id.indexOf('/') + 1).replace(/^=/, '')

/** The channel that a user means by a name: one that has it, in this case or another, or that has it as its id. */
export function channelNamed(channels: readonly Channel[], { name, at }: ChannelTerm, sourceId?: string): Channel {
  const tests: ((channel: Channel) => boolean)[] = [
    (channel) => channel.name === name && channel.sourceId === sourceId,
    (channel) => channel.name === name,
    (channel) => channel.id === name,
    (channel) => channel.name.toLowerCase() === name.toLowerCase(),
  ]
  const found = tests.map((test) => channels.filter(test)).find(({ length }) => length > 0) ?? []
  if (found.length === 1) return found[0]
  if (found.length > 1) {
    const ids = found.map(({ id }) => nameInFormula(id)).join(' or ')
    throw new FormulaError(`several channels are named "${name}". Write ${ids}.`, at)
  }
  const names = channels.slice(0, LISTED_CHANNELS).map((channel) => nameInFormula(channel.name))
  const choices = names.join(', ') + (channels.length > names.length ? ', …' : '')
  throw new FormulaError(`there is no channel "${name}". There ${choices ? `are: ${choices}` : 'are none'}.`, at)
}

/** Throws a `FormulaError`. */
export function bindFormula(text: string, find: (term: ChannelTerm) => Channel): BoundFormula {
  const term = parseFormula(text)
  const named = new Map(channelTerms(term).map((channelTerm) => [channelTerm, find(channelTerm)]))
  const inputs = [...new Set(named.values())]
  if (inputs.length === 0) throw new FormulaError('the formula names no channel, so it has no sample times.', 0)
  const [base] = inputs
  for (const [{ at }, input] of named)
    if (input.untimed !== base.untimed || (input.untimed && input.sourceId !== base.sourceId))
      throw new FormulaError(`${input.name} and ${base.name} have no time in common: a sample rate is missing.`, at)
  const program = new Program(term, {
    input(channelTerm) {
      const channel = named.get(channelTerm) ?? base
      return { index: inputs.indexOf(channel), unit: channel.unit }
    },
    sampleRate: base.sampleRate,
    earlierRates: base.samples.timeline.stretches.flatMap(({ rate }) => rate ?? []),
    untimed: base.untimed,
  })
  return { program, inputs }
}

/** What the user should know about the result. `unit` is the one that they gave it. */
export function warningsOf({ program, inputs: [base, ...others] }: BoundFormula, unit = ''): string[] {
  const timing = others.flatMap(({ name, sourceId, sampleRate }) => {
    if (sourceId !== base.sourceId)
      return `${name} is from another source than ${base.name}, so they line up only as well as their clocks do.`
    const ratio = sampleRate && base.sampleRate ? sampleRate / base.sampleRate : 1
    if (Math.abs(ratio - 1) < 0.05) return []
    return ratio < 1
      ? `${name} is slower than ${base.name}, and is interpolated to its times.`
      : `${name} is faster than ${base.name}, and is read only at its times. Name ${name} first to keep every sample.`
  })
  const label = unitsDiffer(program.unit, unit) ? [`The formula gives ${program.unit}, not ${unit}.`] : []
  return [...program.warnings, ...label, ...timing]
}
