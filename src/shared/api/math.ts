import { z } from 'zod'
import { ROLES } from '../model/channel'
import { command, topic } from './contract'

const definition = z.object({
  /** The computed channel to change. Without it, one is added. */
  id: z.string().optional(),
  /** Where two sources have a channel of one name, this one's is meant. */
  sourceId: z.string().optional(),
  name: z.string(),
  /** Empty for the unit that follows from the formula. */
  unit: z.string().default(''),
  role: z.enum(ROLES).optional(),
  formula: z.string(),
})
export type FormulaDefinition = z.infer<typeof definition>

export interface FormulaSummary extends FormulaDefinition {
  readonly id: string
  /** Why there is no such channel at present. */
  readonly fault: string | null
  readonly warnings: readonly string[]
}

export type FormulaCheck =
  /** `at` is the place in the formula, from 0; null if the fault lies elsewhere. */
  | { readonly fault: string; readonly at: number | null }
  | { readonly fault: null; readonly unit: string; readonly warnings: readonly string[] }

/** Those of the session that is shown, with their channels' present names. */
export const formulas = topic<readonly FormulaSummary[]>('math.formulas', [])
export const checkFormula = command('math.check', definition).returns<FormulaCheck>()
/** Gives the channel's id, and that of the channel whose times it has. */
export const putFormula = command('math.put', definition).returns<{ id: string; inputId: string }>()
export const removeFormula = command('math.remove', z.object({ id: z.string() })).returns()
