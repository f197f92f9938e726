import { UserError } from '@shared/util/errors'
import { palette } from '../state/theme'
import { canvasSize, LEGEND_PIXELS, MARGIN } from './geometry'
import type { WholeFrame } from './kept-traces'
import type { LaneChannel } from './lanes'
import { Painter, penFor } from './painter'
import { LEGEND_NOTE_PIXELS, type PlacedLane, type PlotBox } from './plot-box'
import { sceneOf } from './scene'

const PADDING = 8
const MAX_LEGEND_PIXELS = 360

const entryOf = ({ name, unit, filter, colour }: LaneChannel): [text: string, colour: string][] => [
  [`${name} [${unit || 'raw'}]`, colour],
  [filter && `filtered: ${filter}`, colour],
]

const legendOf = ({ channels, note }: PlacedLane): [text: string, colour: string][] =>
  [...channels.flatMap(entryOf), [note, palette.value.muted] as [string, string]].filter(([text]) => text)

/** The plot as a PNG, with every lane, also those that are scrolled out of view, and their names in full. */
export async function pictureOf(frame: WholeFrame, box: PlotBox): Promise<Blob> {
  const scene = sceneOf(frame, box, 'all lanes')
  const { ratio } = scene
  const [picture, traces, axes] = [0, 1, 2].map(() => document.createElement('canvas'))
  const painter = new Painter(traces, axes)
  painter.paint(scene, box.left - LEGEND_PIXELS)
  painter.dispose()

  const ruler = penFor(picture, { width: 1, height: 1 }, 1)
  const texts = [scene.ticks.title, ...box.placed.lanes.flatMap(legendOf).map(([text]) => text)]
  const textWidth = Math.min(MAX_LEGEND_PIXELS, Math.max(...texts.map((text) => ruler.measureText(text).width)))
  const axesLeft = Math.ceil((textWidth + 2 * PADDING) * ratio)
  const width = axesLeft + axes.width + traces.width + Math.round(MARGIN.right * ratio)
  const pen = penFor(picture, { width, height: canvasSize(scene).height }, ratio)
  pen.fillStyle = palette.value.background
  pen.fillRect(0, 0, width / ratio + 1, scene.height + 1)
  for (const lane of box.placed.lanes) {
    legendOf(lane).forEach(([text, colour], row) => {
      pen.fillStyle = colour
      pen.fillText(text, PADDING, scene.ribbon + lane.top + (row + 0.7) * LEGEND_NOTE_PIXELS, textWidth)
    })
  }
  pen.fillStyle = palette.value.muted
  pen.fillText(scene.ticks.title, PADDING, scene.height - MARGIN.bottom / 2 + 1)
  pen.resetTransform()
  pen.drawImage(axes, axesLeft, 0)
  pen.drawImage(traces, axesLeft + axes.width, 0)

  const blob = await new Promise<Blob | null>((resolve) => picture.toBlob(resolve))
  if (!blob) throw new UserError('The picture is too large. Show fewer channels.')
  return blob
}
