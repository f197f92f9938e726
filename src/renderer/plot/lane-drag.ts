import { shallowRef, watch } from 'vue'
import { MARGIN } from './geometry'
import type { Side } from './lane-layout'
import { moveLane, overlay, separate, setShare } from './lanes'
import type { PlacedLane, PlotBox } from './plot-box'

// A drop this near a lane's edge goes between two lanes.
const EDGE = { share: 0.25, pixels: 24 }

/** A channel by itself, or a whole lane. */
interface Dragged {
  readonly channelIds: readonly string[]
  readonly isLane: boolean
}

const dragged = shallowRef<Dragged | null>(null)

export function startDrag(event: DragEvent, channelIds: readonly string[], isLane = false): void {
  dragged.value = { channelIds, isLane }
  if (!event.dataTransfer) return
  event.dataTransfer.effectAllowed = 'move'
  // Some browsers start no drag without data.
  event.dataTransfer.setData('application/x-vitalbench-channels', channelIds.join('\n'))
}

export function endDrag(): void {
  dragged.value = null
}

/** Takes channels that are dropped on the plot: on a lane to overlay them, or between two for a lane of their own. */
export function useLaneDrop(box: PlotBox) {
  const target = shallowRef<{ lane: PlacedLane; side: Side | null } | null>(null)
  watch(dragged, () => (target.value = null))

  function aim(event: DragEvent): void {
    if (!dragged.value) return
    event.preventDefault()
    const y = event.clientY - (event.currentTarget as Element).getBoundingClientRect().top - box.ribbon + box.scrollTop
    const lane = box.placed.lanes.find(({ top, height }) => y < top + height) ?? box.placed.lanes.at(-1)
    if (!lane) return
    const edge = Math.min(EDGE.pixels, EDGE.share * lane.height)
    const side = y < lane.top + edge ? 'above' : y > lane.top + lane.height - edge ? 'below' : null
    if (target.value?.lane !== lane || target.value.side !== side) target.value = { lane, side }
  }

  function drop(event: DragEvent): void {
    if (!dragged.value) return
    aim(event)
    const { channelIds, isLane } = dragged.value
    const { lane, side } = target.value ?? {}
    if (!lane) separate(channelIds[0])
    else if (!side)
      for (const id of channelIds.filter((id) => !lane.channels.some((own) => own.id === id))) overlay(id, lane.id)
    else if (isLane) moveLane(channelIds[0], side, lane.id)
    else separate(channelIds[0], side, lane.id)
    endDrag()
  }

  function dragleave({ currentTarget, relatedTarget }: DragEvent): void {
    if (!(relatedTarget instanceof Node && (currentTarget as Element).contains(relatedTarget))) target.value = null
  }

  return { target, listeners: { dragenter: aim, dragover: aim, dragleave, drop } }
}

/** Gives a function that moves a lane's lower edge by so many pixels from where it is now. */
export function edgeMover(box: PlotBox, laneId: string): (pixels: number) => void {
  const { lanes, unit, total } = box.placed
  const at = lanes.findIndex(({ id }) => id === laneId)
  const lane = lanes[at]
  // While all lanes fit, the next one gives the room, and the others stay where they are.
  const next = total <= box.room + MARGIN.between ? lanes.at(at + 1) : undefined
  return (pixels) => {
    const growth = Math.max(pixels, lane.least - lane.height)
    setShare(lane.id, (lane.height + growth) / unit)
    if (next) setShare(next.id, Math.max(next.least, next.height - growth) / unit)
  }
}
