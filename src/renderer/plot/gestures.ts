import { moveReferenceBy, reference } from '../state/compare'
import { lookAt, pan, placeCursor, zoom } from './navigation'
import { onScreen, plot } from './plot-state'

const GRAB_PIXELS = 6
const CLICK_PIXELS = 4
const WHEEL_PIXELS_PER_DOUBLING = 300

/** The mouse on the plot: the wheel zooms, a drag pans or moves a cursor, a click places one. With Shift, a drag moves the reference. */
export function useGestures(box: { readonly width: number }) {
  let drag: { x: number; end: number; cursor: 0 | 1 | null; moved: boolean } | null = null
  /** While the reference is dragged: the x to which it has been moved. */
  let referenceAt: number | null = null
  const secondsPerPixel = (): number => plot.span / box.width
  const timeAt = (event: MouseEvent): number => onScreen.from + event.offsetX * secondsPerPixel()
  const surface = (event: Event): HTMLElement => event.currentTarget as HTMLElement

  function cursorNear(event: MouseEvent): 0 | 1 | null {
    const near = (time: number | null): boolean =>
      time !== null && Math.abs(time - timeAt(event)) < GRAB_PIXELS * secondsPerPixel()
    return near(plot.cursors[1]) ? 1 : near(plot.cursors[0]) ? 0 : null
  }

  return {
    pointerdown(event: PointerEvent): void {
      if (event.button !== 0) return
      surface(event).setPointerCapture(event.pointerId)
      drag = { x: event.clientX, end: onScreen.to, cursor: cursorNear(event), moved: false }
      referenceAt = event.shiftKey && reference.value ? event.clientX : null
    },
    pointermove(event: PointerEvent): void {
      onScreen.pointerTime = timeAt(event)
      surface(event).style.cursor = (drag?.cursor ?? cursorNear(event)) === null ? '' : 'col-resize'
      if (!drag || !(drag.moved ||= Math.abs(event.clientX - drag.x) > CLICK_PIXELS)) return
      if (referenceAt !== null) {
        surface(event).style.cursor = 'grabbing'
        moveReferenceBy((event.clientX - referenceAt) * secondsPerPixel())
        referenceAt = event.clientX
      } else if (drag.cursor === null) lookAt(drag.end - (event.clientX - drag.x) * secondsPerPixel())
      else placeCursor(drag.cursor, timeAt(event))
    },
    pointerup(event: PointerEvent): void {
      if (drag && !drag.moved) {
        // In a sweep, data right of the write position is one span older.
        const time = timeAt(event) - (timeAt(event) > (onScreen.sweepAt ?? Infinity) ? plot.span : 0)
        pan(0)
        placeCursor(event.shiftKey ? 1 : 0, time)
      }
      drag = null
    },
    pointerleave(): void {
      onScreen.pointerTime = null
    },
    wheel(event: WheelEvent): void {
      event.preventDefault()
      const sideways = event.shiftKey
        ? event.deltaX || event.deltaY
        : Math.abs(event.deltaX) > Math.abs(event.deltaY)
          ? event.deltaX
          : 0
      if (sideways) pan(sideways / box.width)
      else zoom(2 ** (event.deltaY / WHEEL_PIXELS_PER_DOUBLING), timeAt(event))
    },
  }
}
