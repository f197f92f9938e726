import { z } from 'zod'
import { limits, pressureLimits } from '@shared/api/pressure/gauge'
import type { JsonStore } from '../../system/json-store'
import type { Workbench } from '../../workbench/workbench'

const settingsFile = z.object({ version: z.literal(1), limits: pressureLimits })

/** Gives each workbench one store, however many features ask for it. */
export function sharedStore<Value extends { version: number }>(name: string, schema: z.ZodType<Value>, initial: Value) {
  const stores = new WeakMap<Workbench, JsonStore<Value>>()
  return (workbench: Workbench): JsonStore<Value> => {
    const store = stores.get(workbench) ?? workbench.store(name, schema, initial)
    stores.set(workbench, store)
    return store
  }
}

export const settingsOf = sharedStore('pressure.json', settingsFile, { version: 1, limits: limits.initial })
