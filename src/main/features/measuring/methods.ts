import type { Method } from '@shared/analysis/method'
import type { Role } from '@shared/model/channel'

export const allMethods: readonly Method[] = Object.values(
  import.meta.glob<Method>('../../../shared/analysis/methods/*.ts', { eager: true, import: 'default' }),
)

export const methodFor = (role: Role): Method | undefined => allMethods.find((method) => method.role === role)
