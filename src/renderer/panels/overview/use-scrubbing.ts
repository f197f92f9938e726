import { computed, type Ref } from 'vue'
import type { Overview } from '@shared/api/overview'
import { clamp } from '@shared/util/clamp'
import { goTo, seek, setSpan, viewEnd } from '../../plot/navigation'
import { plot } from '../../plot/plot-state'
import { file, position } from '../../state/session'
import { movesPositionOnly } from './jumps'

const GRIP_PIXELS = 5
const LEAST_SPAN_PIXELS = 0.25
const CLICK_PIXELS = 2
// A key moves the position of a file with no traces by this share of it.
const POSITION_STEP = 0.02

type Part = 'from' | 'to' | 'inside' | 'outside'

/** The mouse and the keys on the strip, and the span in view that they move. */
export function useScrubbing(overview: Readonly<Ref<Overview | undefined>>, size: { readonly width: number }) {
  const whole = computed(() => ({ from: overview.value?.from ?? 0, to: overview.value?.to ?? 0 }))
  // Following a board, the view keeps to the strip's end, which moves only when the strip is refreshed.
  const to = computed(() => {
    if (movesPositionOnly.value) return position.value
    return file.value || plot.end !== null ? viewEnd() : whole.value.to
  })
  const span = computed(() => (movesPositionOnly.value ? 0 : plot.span))
  let drag: { part: Part; time: number; from: number; to: number; moved: boolean } | null = null

  const secondsPerPixel = (): number => (whole.value.to - whole.value.from) / size.width
  const surface = (event: Event): HTMLElement => event.currentTarget as HTMLElement
  const timeAt = (event: MouseEvent): number =>
    whole.value.from +
    clamp(event.clientX - surface(event).getBoundingClientRect().left, 0, size.width) * secondsPerPixel()
  const moveTo = (end: number): Promise<void> =>
    movesPositionOnly.value ? seek(end) : goTo(!file.value && end >= whole.value.to ? Infinity : end)

  /** The grips of a narrow span lie outside it, so that it can still be dragged. */
  function partAt(time: number): Part {
    if (span.value === 0) return 'outside'
    const grip = GRIP_PIXELS * secondsPerPixel()
    const [left, right] = [Math.max(whole.value.from, to.value - span.value), Math.min(whole.value.to, to.value)]
    const half = (right - left) / 2
    const off = time - (left + half)
    const inner = Math.max(half - grip, grip)
    if (Math.abs(off) <= inner) return 'inside'
    return Math.abs(off) > Math.max(half, inner) + grip ? 'outside' : off < 0 ? 'from' : 'to'
  }

  function dragTo(time: number, { part, from, to, time: grabbed }: NonNullable<typeof drag>): Promise<void> {
    const least = LEAST_SPAN_PIXELS * secondsPerPixel()
    if (part === 'outside') return moveTo(time + span.value / 2)
    if (part === 'inside') return moveTo(to + time - grabbed)
    const edge = (part === 'from' ? from : to) + time - grabbed
    setSpan(
      Math.max(least, part === 'from' ? to - Math.max(edge, whole.value.from) : Math.min(edge, whole.value.to) - from),
    )
    return moveTo(part === 'from' ? to : from + plot.span)
  }

  const handlers = {
    async pointerdown(event: PointerEvent): Promise<void> {
      if (event.button !== 0 || !overview.value) return
      surface(event).setPointerCapture(event.pointerId)
      const time = timeAt(event)
      const [from, end] = [Math.max(whole.value.from, to.value - span.value), Math.min(whole.value.to, to.value)]
      drag = { part: partAt(time), time, from, to: end, moved: false }
      if (drag.part === 'outside') await dragTo(time, drag)
    },
    async pointermove(event: PointerEvent): Promise<void> {
      const time = timeAt(event)
      const cursors = { from: 'ew-resize', to: 'ew-resize', inside: drag ? 'grabbing' : 'grab', outside: 'pointer' }
      surface(event).style.cursor = cursors[drag?.part ?? partAt(time)]
      if (drag && (drag.moved ||= Math.abs(time - drag.time) > CLICK_PIXELS * secondsPerPixel()))
        await dragTo(time, drag)
    },
    async pointerup(event: PointerEvent): Promise<void> {
      if (drag && !drag.moved && drag.part !== 'outside') await moveTo(timeAt(event) + span.value / 2)
    },
    lostpointercapture(): void {
      drag = null
    },
    async keydown(event: KeyboardEvent): Promise<void> {
      const page = span.value || 5 * POSITION_STEP * (whole.value.to - whole.value.from)
      const steps: Record<string, number | undefined> = {
        ArrowLeft: -page / 5,
        ArrowDown: -page / 5,
        ArrowRight: page / 5,
        ArrowUp: page / 5,
        PageUp: -page,
        PageDown: page,
        Home: -Infinity,
        End: Infinity,
      }
      const step = steps[event.key]
      if (step === undefined || event.ctrlKey || event.metaKey || event.altKey) return
      event.preventDefault()
      await moveTo(clamp(to.value + step, whole.value.from, whole.value.to))
    },
  }
  return { whole, to, span, handlers }
}
