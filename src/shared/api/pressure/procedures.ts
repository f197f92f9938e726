import { z } from 'zod'
import { type Procedure, procedure } from '../../model/procedure'
import { command, topic } from '../contract'

export const procedures = topic<readonly Procedure[]>('pressure.procedures', [])

/** It takes the place of the one named `replaces`. Any other of its name is an error. */
export const saveProcedure = command(
  'pressure.save-procedure',
  z.object({ procedure, replaces: z.string().nullable().default(null) }),
).returns()
export const removeProcedure = command('pressure.remove-procedure', z.object({ name: z.string() })).returns()
