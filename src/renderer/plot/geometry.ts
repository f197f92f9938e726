import type { WholeFrame, WholeTrace } from './kept-traces'
import type { Range } from './scale'

export const LEGEND_PIXELS = 112
export const AXIS_PIXELS = 48
export const MARGIN = { left: LEGEND_PIXELS + AXIS_PIXELS, right: 12, bottom: 24, between: 6 }

export interface Band {
  readonly top: number
  readonly height: number
}

/** A vertical scale, and the traces that are drawn against it. */
export interface Scale {
  readonly range: Range
  /** On ECG paper, how much of the unit a millimetre is. */
  readonly perMillimetre: number | null
  readonly lines: readonly { readonly trace: WholeTrace; readonly colour: string; readonly dense: boolean }[]
}

export interface Lane extends Band {
  readonly scales: readonly Scale[]
}

/** The ticks of the time axis lie at `offset` and every `step` from it. */
export interface TimeTicks {
  readonly step: number
  readonly offset: number
  readonly title: string
  readonly label: (time: number, decimals: number) => string
}

/** A frame, laid out in pixels. x counts from the left edge of the traces. */
export interface Scene {
  readonly frame: WholeFrame
  /** Those that are scrolled into view. */
  readonly lanes: readonly Lane[]
  readonly ticks: TimeTicks
  /** Of the traces. */
  readonly width: number
  readonly height: number
  /** The height of the ribbon above the lanes, which holds the labels of markers and beats. */
  readonly ribbon: number
  /** Device pixels to a pixel. */
  readonly ratio: number
}

export const xOf = ({ frame, width }: Scene, time: number): number =>
  ((time - frame.from) / (frame.to - frame.from)) * width

export const yOf = ({ top, height }: Band, range: Range, value: number): number =>
  top + ((range.max - value) / (range.max - range.min)) * height

/** The canvas has a column more than the span, for the sample at its very end. */
export const canvasSize = ({ width, height, ratio }: Scene): { width: number; height: number } => ({
  width: Math.round(width * ratio) + 1,
  height: Math.max(1, Math.round(height * ratio)),
})
