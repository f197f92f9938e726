import type { LinkRequest } from '@shared/api/sources'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import type { LinkKind } from './link'

const kinds = Object.values(import.meta.glob<LinkKind>('./*/link-kind.ts', { eager: true, import: 'default' }))

export interface ResolvedLink {
  readonly kind: LinkKind
  readonly options: JsonObject
}

/** Finds the kind of link, checks its options and fills in the defaults. */
export function resolveLink(request: LinkRequest, baudRate: number | null = null): ResolvedLink {
  const kind = kinds.find(({ id }) => id === request.kind)
  if (!kind) throw new UserError(`Unknown kind of link "${request.kind}".`)
  const values = baudRate === null ? request.options : { baudRate, ...request.options }
  return { kind, options: checked(kind.options, values, `The ${kind.id} link`) }
}
