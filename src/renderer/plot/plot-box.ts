import { computed, reactive } from 'vue'
import { session } from '../state/session'
import { AXIS_PIXELS, type Band, LEGEND_PIXELS, MARGIN } from './geometry'
import { shareHeights } from './lane-heights'
import { type ShownLane, shownLanes } from './lanes'
import { LEAST_MILLIMETRE_PIXELS, PAPER_MILLIMETRES, SECONDS_PER_MILLIMETRE } from './paper'
import { plot } from './plot-state'

const RIBBON_PIXELS = { empty: 2, labelled: 18 }
/** A name above a value. */
export const LEGEND_ENTRY_PIXELS = 30
export const LEGEND_NOTE_PIXELS = 14

/** A lane's place, counted from the top of the first. `top` and `height` include the room between lanes. */
export interface PlacedLane extends ShownLane, Band {
  readonly least: number
  /** Pixels to a millimetre while it is drawn on paper. */
  readonly millimetre: number | null
  /** What the legend says about the paper. */
  readonly note: string
}

function paperOf({ paper, paperObstacle }: ShownLane, millimetre: number): Pick<PlacedLane, 'millimetre' | 'note'> {
  if (!paper) return { millimetre: null, note: '' }
  if (paperObstacle) return { millimetre: null, note: 'No paper: see menu' }
  if (millimetre < LEAST_MILLIMETRE_PIXELS) return { millimetre: null, note: 'Zoom in for paper' }
  return { millimetre, note: '25 mm/s, 10 mm/mV' }
}

/** Where everything lies in a plot of this size. */
export function usePlotBox(size: { readonly width: number; readonly height: number }) {
  const axes = computed(() => Math.max(1, ...shownLanes.value.map(({ units }) => units.length)))
  const left = computed(() => LEGEND_PIXELS + axes.value * AXIS_PIXELS)
  const width = computed(() => Math.max(1, size.width - left.value - MARGIN.right))
  const ribbon = computed(() => (session.value?.markers ? RIBBON_PIXELS.labelled : RIBBON_PIXELS.empty))
  const room = computed(() => Math.max(1, size.height - ribbon.value - MARGIN.bottom))

  const placed = computed(() => {
    const lanes = shownLanes.value.map((lane) => {
      const paper = paperOf(lane, lane.paper ? (width.value / plot.span) * SECONDS_PER_MILLIMETRE : 0)
      const notes = lane.channels.filter(({ filter }) => filter).length + (paper.note ? 1 : 0)
      const legend = lane.channels.length * LEGEND_ENTRY_PIXELS + notes * LEGEND_NOTE_PIXELS + 2
      const least = Math.max(legend, Math.min(room.value, PAPER_MILLIMETRES * (paper.millimetre ?? 0)))
      return { ...lane, ...paper, least }
    })
    const { heights, unit } = shareHeights(lanes, room.value)
    let bottom = 0
    const place = (lane: (typeof lanes)[number], at: number): PlacedLane => {
      const top = Math.round(bottom)
      bottom += heights[at]
      return { ...lane, top, height: Math.round(bottom) - top }
    }
    return { lanes: lanes.map(place), unit, total: Math.round(bottom) }
  })

  return reactive({ left, width, height: computed(() => size.height), ribbon, room, placed, scrollTop: 0 })
}

export type PlotBox = ReturnType<typeof usePlotBox>
