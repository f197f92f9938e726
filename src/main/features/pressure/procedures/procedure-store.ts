import { z } from 'zod'
import { type Procedure, procedure } from '@shared/model/procedure'
import { UserError } from '@shared/util/errors'
import type { Workbench } from '../../../workbench/workbench'
import { sharedStore } from '../settings'

const proceduresFile = z.object({ version: z.literal(1), procedures: z.array(procedure) })

export const procedureStore = sharedStore('procedures.json', proceduresFile, { version: 1, procedures: [] })

export function procedureNamed(workbench: Workbench, name: string | null): Procedure | undefined {
  const found = procedureStore(workbench).value.procedures.find((one) => one.name === name)
  if (name !== null && !found) throw new UserError(`There is no procedure “${name}”.`)
  return found
}
