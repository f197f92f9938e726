import { InvalidArgumentError, Option } from 'commander'
import { FormulaError } from '@shared/analysis/math/parse'
import type { FormulaDefinition } from '@shared/api/math'
import { messageOf, UserError } from '@shared/util/errors'
import { checkLengths, define, namesIn } from '../../features/math/definitions'
import type { ControlEntry } from '../../recording/entry'
import { computedId } from '../../recording/math/bind-formula'
import { circleOf, MAX_FORMULAS, TOO_MANY_FORMULAS } from '../../recording/math/formulas'
import type { Session } from '../../recording/session'

const MATH_FLAG = '--math <"NAME [UNIT] = FORMULA">'
const DEFINITION = /^(?:"([^"]+)"\s*|'([^']+)'\s*|([^=[\]"]+))(?:\[([^\]]*)\]\s*)?=(?!=)([^]*)$/
const SHOWN_CHARACTERS = 60

/** The message, and below it the formula with a mark at the fault. */
function explained(error: unknown, formula: string): string {
  if (!(error instanceof FormulaError)) return messageOf(error)
  const start = Math.max(0, error.at - SHOWN_CHARACTERS)
  const shown = formula.slice(start, error.at + SHOWN_CHARACTERS).replace(/\s/g, ' ')
  return `${error.message}\n  ${shown}\n  ${' '.repeat(error.at - start)}^`
}

function readDefinition(text: string, earlier: readonly FormulaDefinition[] = []): FormulaDefinition[] {
  const [, double, single, bare, unit = '', formula = ''] = DEFINITION.exec(text.trim()) ?? []
  const definition = { name: (double ?? single ?? bare ?? '').trim(), unit: unit.trim(), formula: formula.trim() }
  try {
    if (!definition.name) throw new UserError('It must be NAME [UNIT] = FORMULA, such as "III [mV] = II - I".')
    if (earlier.some(({ name }) => name === definition.name)) throw new UserError('That name is defined twice.')
    if (earlier.length >= MAX_FORMULAS) throw new UserError(TOO_MANY_FORMULAS)
    checkLengths(definition)
    namesIn(definition.formula)
  } catch (error) {
    throw new InvalidArgumentError(explained(error, definition.formula))
  }
  return [...earlier, definition]
}

export const mathOption = (): Option =>
  new Option(MATH_FLAG, 'add a computed channel; may be repeated').argParser(readDefinition)

/** Adds the channels, in whatever order they need each other. One with the name of a stored formula replaces it. */
export function applyDefinitions(session: Session, definitions: readonly FormulaDefinition[] = []): ControlEntry[] {
  const { formulas } = session
  const entries = new Map<FormulaDefinition, ControlEntry>()
  const isDecoded = (name: string): boolean => session.channels.some((one) => !one.computed && one.name === name)

  function add(definition: FormulaDefinition, readers: string[]): void {
    const { name, formula } = definition
    if (entries.has(definition)) return
    if (readers.includes(name)) throw new UserError(`--math ${name}: ${circleOf([...readers, name])}`)
    const needed = namesIn(formula).filter((input) => !isDecoded(input))
    for (const other of definitions) if (needed.includes(other.name)) add(other, [...readers, name])
    const id = formulas.ids.find((known) => formulas.nameOf(known) === name)
    try {
      const { entry } = define(session, { ...definition, id, role: session.setups.get(id ?? '')?.role })
      session.apply(entry)
      entries.set(definition, entry)
    } catch (error) {
      throw error instanceof UserError ? new UserError(`--math ${name}: ${explained(error, formula)}`) : error
    }
  }

  for (const definition of definitions) add(definition, [])
  formulas.update()
  return [...entries.values()]
}

/** For a device that has not named its channels yet. Each formula waits for those that it needs. */
export const waitingDefinitions = (sourceId: string, definitions: readonly FormulaDefinition[] = []): ControlEntry[] =>
  definitions.map(({ name, unit, formula }) => ({
    kind: 'setup',
    time: 0,
    channelId: computedId(sourceId, name),
    setup: { name, unit: unit || undefined, formula },
  }))
