import { z } from 'zod'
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

export const hasBaudRate = ({ kind }: LinkRequest): boolean =>
  kinds.some(({ id, options }) => id === kind && options instanceof z.ZodObject && 'baudRate' in options.shape)

export const secondPortOption = ({ kind }: LinkRequest): string | undefined =>
  kinds.find(({ id }) => id === kind)?.secondPort

/** The paths of the serial ports that a link opens. */
export const portsOf = (request: LinkRequest): string[] =>
  ['path', secondPortOption(request) ?? []]
    .flat()
    .map((key) => request.options[key])
    .filter((path) => typeof path === 'string')

/** Finds the kind of link, checks its options and fills in the defaults. */
export function resolveLink(request: LinkRequest, defaults: JsonObject = {}): ResolvedLink {
  const kind = kinds.find(({ id }) => id === request.kind)
  if (!kind) throw new UserError(`Unknown kind of link "${request.kind}".`)
  return { kind, options: checked(kind.options, { ...defaults, ...request.options }, `The ${kind.id} link`) }
}
