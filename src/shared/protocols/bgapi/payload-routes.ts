import { z } from 'zod'
import { DescriptionError } from '../board/description'
import { type BoardLayout, layoutOf } from '../board/layout'
import { HEALTH_PROFILES } from '../gatt/health/profiles'

export const MAX_ROUTES = 16
/** Connections, or sides, whose values on one handle are each given their own traces. */
export const MAX_STREAMS_OF_ROUTE = 8

const description = z.record(z.string(), z.json()).superRefine((value, context) => {
  try {
    layoutOf(value)
  } catch (error) {
    if (!(error instanceof DescriptionError)) throw error
    context.addIssue(error.message)
  }
})

/** What the notifications on one handle are to be read as. It is a setting, so it is stored in recordings. */
export const payloadRoute = z
  .object({
    handle: z.int().min(1).max(0xffff),
    /** `sent` by the module, or `received` from a peer; null for either. */
    side: z.enum(['sent', 'received']).nullable().default(null),
    /** A health characteristic's short UUID. */
    profile: z
      .enum([...HEALTH_PROFILES.keys()])
      .nullable()
      .default(null),
    description: description.nullable().default(null),
  })
  .refine(
    ({ profile, description }) => (profile === null) !== (description === null),
    'give a profile or a description',
  )
export type PayloadRoute = z.infer<typeof payloadRoute>

export interface RoutedBoard {
  readonly route: PayloadRoute
  readonly layout: BoardLayout
  /** The channel's name for each of the description's, which is another where an earlier route has taken it. */
  readonly names: ReadonlyMap<string, string>
}

export function routedBoards(routes: readonly PayloadRoute[]): RoutedBoard[] {
  const taken = new Set<string>()
  return routes.flatMap((route) => {
    if (!route.description) return []
    const layout = layoutOf(route.description)
    const names = new Map<string, string>()
    for (const { spec } of layout.channels) {
      let name = spec.name
      while (taken.has(name)) name += `_${route.handle.toString(16)}`
      names.set(spec.name, name)
      taken.add(name)
    }
    return { route, layout, names }
  })
}

/** `index` counts a route's streams from 0. */
export const streamSuffix = (index: number): string => (index === 0 ? '' : `#${index + 1}`)

/** For `Device.channelDefinitions`: a trace ends where its handle is given to another description. */
export const routedChannels = (routes: readonly PayloadRoute[]): Map<string, string> =>
  new Map(
    routedBoards(routes).flatMap(({ route, names }) => {
      const meaning = JSON.stringify(route)
      const suffixes = Array.from({ length: MAX_STREAMS_OF_ROUTE }, (_, index) => streamSuffix(index))
      return [...names.values()].flatMap((name) => suffixes.map((suffix) => [name + suffix, meaning] as const))
    }),
  )
