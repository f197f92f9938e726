import { rangeOf } from '@shared/analysis/pressure/calibration/coverage'
import { type Line, valueOn } from '@shared/analysis/linear-fit'
import { isComparable } from '@shared/analysis/pressure/calibration/drift'
import { stepsOf } from '@shared/analysis/pressure/calibration/procedure-steps'
import { spanFault } from '@shared/analysis/pressure/calibration/span'
import type { Hold } from '@shared/analysis/pressure/calibration/steadiness'
import { type Fit, fitPoints } from '@shared/analysis/pressure/calibration/verification'
import type { Gauge, RunStatus } from '@shared/api/pressure/gauge'
import type { Calibration, CalibrationDetails, CalibrationPoint } from '@shared/model/calibration'
import { MMHG_PER, type PressureUnit } from '@shared/model/pressure'
import type { Procedure } from '@shared/model/procedure'
import { UserError } from '@shared/util/errors'
import { formatNumber } from '@shared/util/format'
import type { Channel } from '../../recording/channel'
import { newCalibration } from '../../workbench/calibrations/new-calibration'
import {
  fault,
  gaugeOf,
  misfitOf,
  type Observation,
  type GaugeFault,
  unsteadiness,
  waiting,
  WINDOW_SECONDS,
} from './gauge'
import { gainWarnings } from './records/earlier'

/** The references that are suggested: round numbers on a gauge in either unit, here in mmHg. */
const SUGGESTED = { mmHg: { span: 300, step: 50 }, kPa: { span: 40 * MMHG_PER.kPa, step: 5 * MMHG_PER.kPa } }
const MIN_SPAN = 20
const MAX_RUN_POINTS = 200
const APPROACH_SECONDS = 300
const APPROACH_MMHG = 5
/** The reading has not followed the reference until it has moved by this share of the step. */
const LEAST_MOVE = 0.1
const RESUMED = 'The rig was connected again, and the points so far were kept. Cancel if this is another sensor.'

export interface RunStart {
  readonly channel: Channel
  readonly sensor: string
  readonly previous: Calibration | null
  readonly verifyOnly: boolean
  readonly simulated: boolean
  readonly details: CalibrationDetails
  readonly procedure?: Procedure
}

export function pointAt(reference: number, { mean: raw, noise, resolution }: Hold, fitted: boolean): CalibrationPoint {
  return { reference, raw, fitted, noise, resolution }
}

const isNoisy = ({ noise = 0, resolution = 0 }: Partial<Hold>): boolean => noise > 2 * resolution

/** The wizard's steps: zero, span, then any number of check points. It has no side effects. */
export class CalibrationRun {
  fit: Fit = 'two-point'
  details: CalibrationDetails
  private points: CalibrationPoint[] = []
  private reference = 0
  /** The user stated the reference, and did not just leave the suggested one. */
  private referenceTyped = false
  /** On the channel's clock. */
  private lastTakenAt = -Infinity
  private resumed = false

  constructor(private start: RunStart) {
    if (start.verifyOnly && !start.previous) throw new UserError(`Sensor ${start.sensor} has no calibration to verify.`)
    this.details = start.details
    this.reference = this.nextOfProcedure() ?? 0
  }

  get step(): RunStatus['step'] {
    return this.start.verifyOnly ? 'check' : ((['zero', 'span'] as const)[this.points.length] ?? 'check')
  }

  get channel(): Channel {
    return this.start.channel
  }

  get summary(): { sensor: string; points: number } {
    return { sensor: this.start.sensor, points: this.points.length }
  }

  /** Goes on with the same points on a rig that was connected anew. */
  moveTo(channel: Channel, simulated: boolean): void {
    this.start = { ...this.start, channel, simulated: simulated || this.start.simulated }
    this.lastTakenAt = -Infinity
    this.resumed = true
  }

  setReference(reference: number): void {
    this.reference = reference
    this.referenceTyped = true
  }

  gauge({ level, problem }: Observation): Gauge {
    return gaugeOf(
      level,
      level ? this.lineAt(level) : (this.line ?? this.start.previous),
      problem ?? (level && this.problemWith(level)),
    )
  }

  take(observation: Observation, unit: PressureUnit): void {
    const { level } = observation
    const { problem } = this.gauge(observation)
    if (problem || !level) throw new UserError(problem?.message)
    if (this.points.length >= MAX_RUN_POINTS) throw new UserError(`A run takes at most ${MAX_RUN_POINTS} points.`)
    this.points.push({ ...pointAt(this.reference, level, this.step !== 'check'), direction: this.approachTo(level) })
    this.reference = this.nextOfProcedure() ?? this.nextReference(unit)
    this.referenceTyped = this.resumed = false
    this.lastTakenAt = this.channel.lastTime
  }

  remove(index: number): void {
    const removed = this.points.at(index)
    if (!removed) return
    // The span is judged against the zero, and the check points against both.
    this.points = this.points.filter((_, at) => (removed.fitted ? at < index : at !== index))
    this.setReference(removed.reference)
  }

  /** Null until there is a line. A procedure has a limit of its own. */
  draft(usualLimit: number): Calibration | null {
    const { line, details } = this
    if (!line) return null
    const { channel, sensor, previous, verifyOnly, simulated, procedure } = this.start
    const limit = procedure?.errorLimit ?? usualLimit
    const method = verifyOnly ? 'verification' : this.fit
    const facts = { quantity: 'pressure', unit: 'mmHg', rawUnit: channel.spec.unit, sensor, simulated }
    const kept =
      verifyOnly && previous ? { range: rangeOf(previous), inBoard: previous.inBoard } : { inBoard: undefined }
    const asFound = previous && !kept.inBoard && isComparable(previous, line.gain) ? previous : null
    return newCalibration({ ...facts, ...line, ...kept, method, limit, previous: asFound, details, procedure })
  }

  status(limit: number): RunStatus {
    const { step, reference, fit } = this
    const { verifyOnly, procedure = null } = this.start
    const draft = this.draft(limit)
    const warnings = [...(this.resumed ? [RESUMED] : []), ...(draft ? gainWarnings(draft.gain, draft.previous) : [])]
    return { step, verifyOnly, ...this.summary, reference, fit, draft, warnings, procedure }
  }

  private get line(): (Line & { points: CalibrationPoint[] }) | null {
    const { verifyOnly, previous } = this.start
    if (verifyOnly && previous) return { gain: previous.gain, offset: previous.offset, points: this.points }
    return this.step === 'check' ? fitPoints(this.points, this.fit) : null
  }

  /** Until there is a new line the previous one is used, unless it clearly belongs to another sensor. */
  private lineAt({ mean }: Hold): Line | null {
    const { previous } = this.start
    // A board that was sent the previous line may be giving pressures now.
    return this.line ?? (previous?.sent || misfitOf(previous, mean) ? null : previous)
  }

  private problemWith(level: Hold): GaugeFault | null {
    const { previous, verifyOnly } = this.start
    if (verifyOnly && previous?.inBoard && misfitOf(previous, level.mean))
      return fault(`The board sends ${formatNumber(level.mean)}, which is no pressure: the coefficients did not take.`)
    if (level.min === level.max && this.points.some(isNoisy))
      return fault(
        `The reading is stuck at ${level.mean}, with none of its earlier noise: the ADC is clipped or frozen.`,
      )
    const problem =
      this.step === 'span' ? this.spanFaultWith(level) : unsteadiness(level, this.lineAt(level)?.gain ?? null)
    return problem ?? this.sameReading(level)
  }

  /** A point needs new samples and, unless the user stated the reference, a new pressure. */
  private sameReading({ mean }: Hold): GaugeFault | null {
    const last = this.points.at(-1)
    if (!last) return null
    const moved = Math.abs((mean - last.raw) * (this.line?.gain ?? Infinity))
    const unmoved = !this.referenceTyped && moved < LEAST_MOVE * Math.abs(this.reference - last.reference)
    const overlaps = this.channel.lastTime - this.lastTakenAt < WINDOW_SECONDS
    return unmoved || overlaps ? waiting('The last point was taken from this reading. Set the next pressure.') : null
  }

  private spanFaultWith(level: Hold): GaugeFault | null {
    const [zero] = this.points
    const span = this.reference - zero.reference
    if (span < MIN_SPAN) return fault(`The reference must be at least ${MIN_SPAN} mmHg above the first one.`)
    const lost = spanFault(zero, pointAt(this.reference, level, true))
    if (lost) return unsteadiness(level, null) ?? waiting(`Pump up to the reference. ${lost}`)
    const moving = unsteadiness(level, span / (level.mean - zero.raw))
    if (moving || zero.noise !== 0 || !isNoisy(level)) return moving
    return fault(
      'The zero point had no noise at all, so the ADC was clipped there. Shift the offset and take it again.',
    )
  }

  /** From which side the pressure last came to this level. */
  private approachTo(level: Hold): CalibrationPoint['direction'] {
    const { line, channel } = this
    for (let back = 0; line && back < APPROACH_SECONDS; back++) {
      const range = channel.indexRange(channel.lastTime - back - 1, channel.lastTime - back)
      const shown = channel.statistics(...range)?.mean
      if (shown === undefined) continue
      const distance = valueOn(line, (shown - channel.offset) / channel.gain) - valueOn(line, level.mean)
      if (Math.abs(distance) > APPROACH_MMHG) return distance > 0 ? 'down' : 'up'
    }
    return 'up'
  }

  /** A new line takes the procedure's ends first, and goes on from its top. */
  private nextOfProcedure(): number | undefined {
    const { procedure, verifyOnly } = this.start
    if (!procedure) return undefined
    const top = procedure.pressures[procedure.pressures.length - 1]
    if (this.step !== 'check') return this.step === 'zero' ? procedure.pressures[0] : top
    const steps = stepsOf(procedure, this.points)
    const from = verifyOnly ? 0 : steps.findIndex(({ pressure }) => pressure === top)
    return [...steps.slice(from), ...steps].find(({ point }) => point === null)?.pressure
  }

  /** Up and down between 0 and the span, in round steps. */
  private nextReference(unit: PressureUnit): number {
    const { span, step } = SUGGESTED[unit]
    if (this.step === 'span') return span
    const { reference, direction } = this.points[this.points.length - 1]
    const { verifyOnly, previous } = this.start
    const top = verifyOnly && previous ? rangeOf(previous)[1] : this.points[1].reference
    const goesDown = reference > top - step / 2 || (direction === 'down' && reference > step / 2)
    return (Math.round(reference / step) + (goesDown ? -1 : 1)) * step
  }
}
