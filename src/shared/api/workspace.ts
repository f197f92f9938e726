import { z } from 'zod'
import { command, topic } from './contract'

export const MAX_ARRANGED_CHANNELS = 1024

const channelId = z.string().max(1000)
const byChannel = <Value extends z.ZodType>(value: Value) =>
  z
    .record(channelId, value.optional())
    .refine((all) => Object.keys(all).length <= MAX_ARRANGED_CHANNELS, `at most ${MAX_ARRANGED_CHANNELS} channels`)

/** The plot's `LaneLayout`. */
const laneArrangement = z.object({
  lanes: z
    .array(
      z.object({
        channelIds: z.array(channelId).min(1).max(MAX_ARRANGED_CHANNELS),
        height: z.number().positive(),
        paper: z.boolean(),
      }),
    )
    .max(MAX_ARRANGED_CHANNELS),
  shown: byChannel(z.boolean()),
  colours: byChannel(z.int().min(0)),
  scales: byChannel(z.object({ min: z.number(), max: z.number() }).refine(({ min, max }) => min < max)),
  axis: z.enum(['seconds', 'time-of-day']),
})

/** A size of null follows the size of the window. */
const pane = z.object({ pixels: z.number().min(0).max(20_000).nullable(), folded: z.boolean() })

const laterPane = pane.default(() => ({ pixels: null, folded: false }))

/** `trace` is the plot under the register editor, `strip` the one over the traffic, and `detail` a picked row's. */
export const paneSizes = z.object({
  sources: pane,
  side: pane,
  bottom: pane,
  trace: pane,
  strip: laterPane,
  detail: laterPane,
})
export type PaneSizes = z.infer<typeof paneSizes>
export type PaneName = keyof PaneSizes

/** `main` is whether the traffic is the main view; null leaves it to the kind of source. Widths are in pixels. */
const trafficArrangement = z.object({
  main: z.boolean().nullable(),
  widths: z.partialRecord(
    z.enum(['row', 'time', 'since', 'source', 'direction', 'name']),
    z.number().min(0).max(20_000),
  ),
})

export const arrangement = z.object({
  plot: laneArrangement,
  panes: paneSizes,
  traffic: trafficArrangement.default(() => ({ main: null, widths: {} })),
})
export type Arrangement = z.infer<typeof arrangement>

export function usualArrangement(): Arrangement {
  const usual = (): PaneSizes[PaneName] => ({ pixels: null, folded: false })
  return {
    plot: { lanes: [], shown: {}, colours: {}, scales: {}, axis: 'seconds' },
    panes: { sources: usual(), side: usual(), bottom: usual(), trace: usual(), strip: usual(), detail: usual() },
    traffic: { main: null, widths: {} },
  }
}

export interface Workspace extends Arrangement {
  readonly sessionId: number
  /** Changes when the workbench has restored or reset the arrangement, which a window must then take over. */
  readonly stamp: string
}

/** That of the session that is shown. */
export const workspace = topic<Workspace | null>('workspace', null)
/** The channels whose filters were restored, and not yet changed or accepted. */
export const restoredFilters = topic<readonly string[]>('workspace.restoredFilters', [])

/** Does nothing if the stamp is not the latest: that window has yet to take over a newer arrangement. */
export const arrangeWorkspace = command('workspace.arrange', arrangement.extend({ stamp: z.string() })).returns()
export const acceptRestoredFilters = command('workspace.acceptFilters', z.object({})).returns()
/** Forgets the lanes, filters and panel sizes of the boards or the file shown. */
export const resetWorkspace = command('workspace.reset', z.object({})).returns()
