import { palette } from '../state/theme'
import { type Scene, xOf } from './geometry'

const LABEL_CHARACTERS = 64
const TEXT_Y = 8
const BEAT_LABEL_PIXELS = 10

type Taken = (readonly [left: number, right: number])[]

function drawMarkers(pen: CanvasRenderingContext2D, scene: Scene): Taken {
  const taken: Taken = []
  pen.fillStyle = palette.value.warning
  pen.textAlign = 'left'
  for (const { time, label } of scene.frame.markers.toSorted((one, other) => one.time - other.time)) {
    const x = Math.round(xOf(scene, time))
    const free = taken.at(-1)?.[1] ?? -Infinity
    pen.fillRect(x - 1, scene.ribbon - 4, 3, 4)
    if (x < free) continue
    const text = label.length > LABEL_CHARACTERS ? `${label.slice(0, LABEL_CHARACTERS)}…` : label
    const width = pen.measureText(text).width
    // A new marker stands at the right edge, and has its label on the left.
    const left = x + 4 + width > scene.width && x - 4 - width > Math.max(0, free) ? x - 4 - width : x + 4
    pen.fillRect(x, 2, 1, scene.ribbon - 2)
    pen.fillText(text, left, TEXT_Y)
    taken.push([Math.min(x, left), Math.max(x, left + width) + 4])
  }
  return taken
}

/** Each beat has a tick. Its symbol is added if there is room, and the usual one gives way to the others. */
function drawBeats(pen: CanvasRenderingContext2D, scene: Scene, taken: Taken): void {
  const { beats } = scene.frame
  const counts = new Map<string, number>()
  for (const { label } of beats) counts.set(label, (counts.get(label) ?? 0) + 1)
  const usual = counts.has('N') ? 'N' : [...counts].sort(([, one], [, other]) => other - one).at(0)?.[0]
  const isCrowded = beats.length * BEAT_LABEL_PIXELS * 1.5 > scene.width
  pen.textAlign = 'center'
  for (const isUsual of [false, true]) {
    pen.fillStyle = isUsual ? palette.value.muted : palette.value.text
    for (const { time, label } of beats.filter((beat) => (beat.label === usual) === isUsual)) {
      const x = Math.round(xOf(scene, time))
      const tick = isUsual ? 2 : 4
      pen.fillRect(x, scene.ribbon - tick, 1, tick)
      const [left, right] = [x - BEAT_LABEL_PIXELS / 2, x + BEAT_LABEL_PIXELS / 2]
      if (label.length > 1 || (isUsual && isCrowded) || taken.some(([from, to]) => left < to && right > from)) continue
      pen.fillText(label, x + 0.5, TEXT_Y)
      taken.push([left, right])
    }
  }
}

/** The labels of markers and beats. They have a ribbon above the lanes, so that they cover no trace. */
export function drawRibbon(pen: CanvasRenderingContext2D, scene: Scene): void {
  drawBeats(pen, scene, drawMarkers(pen, scene))
}
