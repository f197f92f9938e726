import type { PlotFrame, Trace } from '@shared/api/plot'
import type { Range } from './scale'

export const MARGIN = { left: 64, right: 12, top: 6, bottom: 24, between: 8 }
export const MIN_LANE_PIXELS = 40

/** One trace's band of the plot. */
export interface Lane {
  readonly trace: Trace
  readonly title: string
  readonly colour: string
  readonly range: Range
  readonly top: number
  readonly height: number
}

/** A frame, laid out in pixels. */
export interface Scene {
  readonly frame: PlotFrame
  readonly lanes: readonly Lane[]
  readonly width: number
  readonly height: number
}

export const plotWidth = (width: number): number => Math.max(1, width - MARGIN.left - MARGIN.right)

export function laneBand(index: number, count: number, height: number): Pick<Lane, 'top' | 'height'> {
  const pitch = (height - MARGIN.top - MARGIN.bottom + MARGIN.between) / count
  return { top: Math.round(MARGIN.top + index * pitch), height: Math.floor(pitch - MARGIN.between) }
}

export const xOf = ({ frame, width }: Scene, time: number): number =>
  MARGIN.left + ((time - frame.from) / (frame.to - frame.from)) * plotWidth(width)

export const yOf = ({ top, height, range }: Lane, value: number): number =>
  top + ((range.max - value) / (range.max - range.min)) * height
