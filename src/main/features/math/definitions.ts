import { type ChannelTerm, channelTerms, FormulaError, parseFormula, withNames } from '@shared/analysis/math/parse'
import type { FormulaDefinition, FormulaSummary } from '@shared/api/math'
import { MAX_FORMULA_LENGTH, MAX_STORED_FORMULA_LENGTH } from '@shared/model/formula'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import type { ControlEntry } from '../../recording/entry'
import { bindFormula, type BoundFormula, channelNamed, computedId, sourceOfId } from '../../recording/math/bind-formula'
import { ComputedChannel } from '../../recording/math/computed-channel'
import { circleOf, MAX_FORMULAS, TOO_MANY_FORMULAS } from '../../recording/math/formulas'
import type { Session } from '../../recording/session'

type SetupEntry = Extract<ControlEntry, { kind: 'setup' }>

const MAX_NAME_LENGTH = 80
const MAX_UNIT_LENGTH = 24

export function checkLengths({ name, unit, formula }: FormulaDefinition): void {
  if (formula.length > MAX_FORMULA_LENGTH)
    throw new FormulaError(`a formula may have ${MAX_FORMULA_LENGTH} characters at most.`, MAX_FORMULA_LENGTH)
  if (name.length > MAX_NAME_LENGTH) throw new UserError(`A name may have ${MAX_NAME_LENGTH} characters at most.`)
  if (unit.length > MAX_UNIT_LENGTH) throw new UserError(`A unit may have ${MAX_UNIT_LENGTH} characters at most.`)
}

/** The names from `channel` down to the channel `id`, if it reads that one. */
function pathTo(id: string, channel: Channel, seen = new Set<Channel>()): string[] | undefined {
  if (channel.id === id) return [channel.name]
  if (!(channel instanceof ComputedChannel) || seen.has(channel)) return undefined
  seen.add(channel)
  const below = channel.bound.inputs.map((input) => pathTo(id, input, seen)).find(Boolean)
  return below && [channel.name, ...below]
}

function freeId(session: Session, sourceId: string, name: string): string {
  const taken = [...session.formulas.ids, ...session.channels.map(({ id }) => id)]
  let id = computedId(sourceId, name)
  for (let number = 2; taken.includes(id); number++) id = computedId(sourceId, `${name} ${number}`)
  return id
}

/** Checks a definition against the session, and gives the entry that would make it hold. Throws a `UserError`. */
export function define(session: Session, wanted: FormulaDefinition, time = 0): BoundFormula & { entry: SetupEntry } {
  const { channels, formulas } = session
  const { name, unit, role, formula } = wanted
  checkLengths(wanted)
  formulas.update()
  if (wanted.id !== undefined && !formulas.ids.includes(wanted.id))
    throw new UserError('That computed channel has been removed.')
  const find = (term: ChannelTerm): Channel => {
    if (term.name === name && !channels.some((channel) => channel.name === name))
      throw new FormulaError(circleOf([name, name]), term.at)
    const channel = channelNamed(channels, term, wanted.id === undefined ? wanted.sourceId : sourceOfId(wanted.id))
    const path = wanted.id === undefined ? undefined : pathTo(wanted.id, channel)
    if (path) throw new FormulaError(circleOf([name, ...path]), term.at)
    return channel
  }
  const bound = bindFormula(formula, find)
  if (channels.some((channel) => channel.name === 'pi') && /(?<!["'\w])pi(?!["'\w])/.test(formula))
    bound.program.warnings.add('pi is the number. For the channel, write "pi" in quotes.')

  if (name === '') throw new UserError('Give the channel a name.')
  const others = [...channels, ...formulas.ids.map((id) => ({ id, name: formulas.nameOf(id) }))]
  if (others.some((other) => other.name === name && other.id !== wanted.id))
    throw new UserError(`There is a channel named "${name}" already. Choose another name.`)
  if (wanted.id === undefined && formulas.ids.length >= MAX_FORMULAS) throw new UserError(TOO_MANY_FORMULAS)

  const id = wanted.id ?? freeId(session, bound.inputs[0].sourceId, name)
  const own = `${sourceOfId(id)}/`
  // Stored by id, so that renaming an input changes nothing.
  const stored = withNames(formula, (term) => {
    const input = find(term).id
    return input.startsWith(own) ? input.slice(own.length) : input
  })
  if (stored.length > MAX_STORED_FORMULA_LENGTH)
    throw new UserError('The formula is too long to store. Split it in two.')
  const setup = { ...session.setups.get(id), name, unit: unit || undefined, role, formula: stored }
  return { ...bound, entry: { kind: 'setup', time, channelId: id, setup } }
}

/** Throws if another formula needs the channel. */
export function removal(session: Session, id: string, time: number): SetupEntry {
  const { formulas } = session
  if (!formulas.ids.includes(id)) throw new UserError('That is no computed channel.')
  const readers = session.channels.filter((channel) => channel.id !== id && pathTo(id, channel))
  if (readers.length > 0)
    throw new UserError(
      `${formulas.nameOf(id)} is needed by ${readers.map(({ name }) => name).join(', ')}, so it stays.`,
    )
  return { kind: 'setup', time, channelId: id, setup: {} }
}

/** The stored formula, with the names that its channels have now. */
export function shownFormula(session: Session, id: string): string | undefined {
  const { channels, formulas, setups } = session
  const stored = setups.get(id)?.formula
  const presentName = ({ name }: ChannelTerm): string => {
    const inputId = formulas.inputId(id, name)
    const input = channels.find((channel) => channel.id === inputId)
    if (!input) return inputId === undefined ? name : formulas.nameOf(inputId)
    const rivals = channels.filter((other) => other !== input && other.name === input.name)
    const isClear = rivals.every(({ sourceId }) => input.sourceId === sourceOfId(id) && sourceId !== input.sourceId)
    return isClear ? input.name : input.id
  }
  try {
    return stored && withNames(stored, presentName)
  } catch (error) {
    if (error instanceof FormulaError) return stored
    throw error
  }
}

export const summariseFormulas = (session: Session): FormulaSummary[] =>
  session.formulas.ids.map((id) => ({
    id,
    name: session.formulas.nameOf(id),
    unit: session.setups.get(id)?.unit ?? '',
    role: session.setups.get(id)?.role,
    formula: shownFormula(session, id) ?? '',
    fault: session.formulas.faults.get(id) ?? null,
    warnings: session.formulas.warningsOf(id),
  }))

export const namesIn = (formula: string): string[] => channelTerms(parseFormula(formula)).map(({ name }) => name)
