import { createFramer } from '../../protocols/board/framing'
import { type BoardLayout, repeatsIn } from '../../protocols/board/layout'
import { readNumber } from '../../protocols/board/numbers'
import { type Capture, deliveriesOf } from './capture'

const MIN_SECONDS = 1
const MIN_DELIVERIES = 6
// A link hands over what it had stored when it opens.
const SETTLING_SHARE = 0.15
const USUAL_RATES = [12.5, 25, 62.5, 125]
  .flatMap((rate) => [rate, 10 * rate])
  .concat([16, 32, 64, 128, 256, 512, 1024, 2048, 4096])
const USUAL_WITHIN = 0.01

/** How fast the frames come, by the computer's clock and with those that the counter shows as lost. */
export interface ArrivalRate {
  /** The key of the description that it is for. */
  readonly key: 'frameRate' | 'sampleRate'
  readonly measured: number
  /** The round rate that the board probably means. */
  readonly rounded: number
  readonly seconds: number
}

function roundRate(rate: number): number {
  const miss = (other: number): number => Math.abs(other / rate - 1)
  const [usual] = [Number(rate.toPrecision(1)), ...USUAL_RATES].sort((a, b) => miss(a) - miss(b))
  return [usual, Number(rate.toPrecision(2))].find((round) => miss(round) < USUAL_WITHIN) ?? Number(rate.toPrecision(3))
}

export function arrivalRate(layout: BoardLayout, capture: Capture): ArrivalRate | null {
  const { description, kinds } = layout
  const inSamples = description.sampleRate !== undefined || kinds.some(({ ticksPerRepeat }) => ticksPerRepeat > 0)
  let [total, lastCount] = [0, NaN]
  const framer = createFramer(
    layout,
    {
      frame(bytes, start, length, kind) {
        const count = kind.counter ? readNumber(kind.counter, bytes, start, start + length) : NaN
        const range = 2 ** (kind.counter?.bits ?? 0)
        const step = (count - lastCount + range) % range
        const size = inSamples ? kind.ticks + repeatsIn(kind, length) * kind.ticksPerRepeat : 1
        if (!kind.occasional) total += size * (step > 1 && step < Math.min(range / 2, 256) ? step : 1)
        if (kind.counter) lastCount = count
      },
      skipped() {},
    },
    capture.keepsPackets,
  )
  let points: { time: number; total: number }[] = []
  deliveriesOf(capture).forEach((bytes, index) => {
    const time = capture.times[index]
    if (Number.isNaN(time)) return
    framer.push(bytes)
    const last = points.at(-1)
    if (total === (last?.total ?? 0)) return
    // After a pause, only what follows counts.
    if (last && points.length > 2 && time - last.time > 1 + (3 * (last.time - points[0].time)) / points.length)
      points = []
    points.push({ time, total })
  })
  points = points.slice(Math.floor(SETTLING_SHARE * points.length))
  const seconds = points.length < MIN_DELIVERIES ? 0 : points[points.length - 1].time - points[0].time
  if (seconds < MIN_SECONDS) return null
  const meanTime = points.reduce((sum, { time }) => sum + time, 0) / points.length
  const moment = (of: (point: (typeof points)[number]) => number): number =>
    points.reduce((sum, point) => sum + (point.time - meanTime) * of(point), 0)
  const measured = moment((point) => point.total) / moment(({ time }) => time - meanTime)
  return { key: inSamples ? 'sampleRate' : 'frameRate', measured, rounded: roundRate(measured), seconds }
}
