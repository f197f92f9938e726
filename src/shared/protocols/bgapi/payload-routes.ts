import { z } from 'zod'
import { type BoardLayout, layoutOf } from '../board/layout'
import { descriptionSetting } from '../board/setting'
import { HEALTH_PROFILES } from '../gatt/health/profiles'
import { STANDARD } from '../gatt/profile'
import type { Owner } from './handles'
import type { Generation } from './messages'

export const MAX_ROUTES = 16
/** Connections, or sides, whose values on one handle are each given their own traces. */
export const MAX_STREAMS_OF_ROUTE = 8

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
    description: descriptionSetting.nullable().default(null),
  })
  .refine(
    ({ profile, description }) => (profile === null) !== (description === null),
    'give a profile or a description',
  )
export type PayloadRoute = z.infer<typeof payloadRoute>

export const handlePlace = z.object({ handle: z.int().min(1).max(0xffff), side: z.enum(['sent', 'received']) })
export type HandlePlace = z.infer<typeof handlePlace>

type Place = Pick<PayloadRoute, 'handle' | 'side'>

export const isSamePlace = (one: Place, other: Place): boolean =>
  one.handle === other.handle && (one.side ?? other.side) === (other.side ?? one.side)

export const sideOf = (owner: Owner): 'sent' | 'received' => (owner === null ? 'sent' : 'received')

/**
 * The profile that needs no route. A battery level would be one more lane beside every sensor's own. Bluegiga's
 * values wait for a route, since a BLED112 that serves as the adapter carries those of a source that plots them itself.
 */
export const profileByDiscovery = (uuid = '', generation: Generation | null): string | null =>
  generation === 'silabs' && uuid !== STANDARD.battery && HEALTH_PROFILES.has(uuid) ? uuid : null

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
