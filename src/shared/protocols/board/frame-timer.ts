import { z } from 'zod'
import { clamp } from '../../util/clamp'
import { isBacklog, LUMP_SECONDS, STALL_SECONDS } from '../backlog'
import { resumeTime } from '../decoder'
import { TimeDoubts } from './time-doubts'

/** What a regular frame says about its place in the stream. */
export interface FrameFacts {
  readonly ticks: number
  /** NaN where the frame has none, as for `stamp` and `arrival`. */
  readonly count: number
  readonly countRange: number
  /** The time field, and where it wraps, in seconds. */
  readonly stamp: number
  readonly stampRange: number
  readonly stampStep: number
  /** How many frames the bytes skipped before it would make. */
  readonly skippedFrames: number
  readonly arrival: number
  /** Its link hands over one packet at a time, however many have piled up. */
  readonly isPacket: boolean
  /** How many such frames the bytes that came with it would make, and the share of them that ends with it. */
  readonly lumpFrames: number
  readonly lumpShare: number
}

/** What lies between a frame and the one before. */
export interface Step {
  /** It starts a new stretch at `FrameTimer.time`. */
  readonly begins: boolean
  readonly lostFrames: number
  /** To be left as placeholders. */
  readonly lostTicks: number
  readonly problem: string | null
}

// Links hold bytes back for a moment, so a loss may be this much longer than the silence before it.
const LINK_DELAY_SECONDS = 2
const PAUSE_SECONDS = 1
const JITTER_SECONDS = 0.3
const MAX_LOSS_SECONDS = 600
// Placeholders cost time and space, so a counter that is none cannot ask for more than these.
const FREE_PLACEHOLDERS = 1e6
const PLACEHOLDERS_PER_TICK = 256
// Packets overtake each other by a few places at most.
const MAX_STEP_BACK = 8
/** Samples that are further ahead of the computer's clock came as a backlog, and not from a fast crystal. */
const MAX_LEAD_SECONDS = 2

/** Where a stream stands, for another decoder to go on from. It is stored in recordings. */
export const timerHandover = z.object({
  version: z.literal(1),
  end: z.number(),
  arrival: z.number(),
  ticks: z.number().positive(),
  expected: z.number().nullable(),
})

type LastFrame = Pick<FrameFacts, 'ticks' | 'stamp' | 'arrival'>

const wrapped = (step: number, range: number): number =>
  Number.isFinite(range) ? ((step % range) + range) % range : step

/** Whether a jump of the counter can be lost frames. `silence` is NaN in a plain capture. */
function isLoss({ count, countRange }: FrameFacts, counted: number, lostSeconds: number, silence: number): boolean {
  const beyondSilence = lostSeconds - Math.max(0, silence)
  const looksBack = counted > countRange / 2
  if (counted > 255) return !(looksBack || lostSeconds > MAX_LOSS_SECONDS || beyondSilence > LINK_DELAY_SECONDS)
  if (Number.isNaN(beyondSilence))
    return !(looksBack && countRange - counted <= Math.min(MAX_STEP_BACK, countRange / 16))
  return !((looksBack || count === 0) && beyondSilence > JITTER_SECONDS)
}

/** Gives frames their times: by the rate, else by their time field, else by their arrival. */
export class FrameTimer {
  /** The count that the next frame should have. */
  expected = NaN
  isStuck = false
  readonly doubts = new TimeDoubts()
  private start = -Infinity
  private ticks = 0
  private open = false
  private last: LastFrame | null = null
  private placeholders = FREE_PLACEHOLDERS
  /** The time fields' steps, added up. */
  private stamped = 0

  constructor(private readonly tickRate: number | null) {}

  /** With a rate, the time of the next sample; without, that of the last frame. */
  get time(): number {
    return this.tickRate === null ? this.start : this.start + this.ticks / this.tickRate
  }

  /** Whether the frame's counter has left the sequence. One that stands still has not. */
  isOdd(count: number, countRange: number): boolean {
    const step = wrapped(count - this.expected, countRange)
    return this.open && step > 0 && step < countRange - 1
  }

  /** How far the samples are ahead of their arrival, where a backlog has put them there; else 0. */
  get lead(): number {
    const lead = this.time - (this.last?.arrival ?? NaN)
    return this.doubts.keepsPace && lead > MAX_LEAD_SECONDS ? lead : 0
  }

  /** Whether a packet was overtaken by later ones, so that its place has passed. */
  isLate({ count, countRange, isPacket, arrival }: FrameFacts): boolean {
    const back = wrapped(this.expected - count, countRange)
    const afterSilence = arrival - (this.last?.arrival ?? NaN) > JITTER_SECONDS
    return this.open && isPacket && !afterSilence && back > 1 && back <= Math.min(MAX_STEP_BACK, countRange / 4)
  }

  /** Null unless evenly spaced samples are under way. */
  handover(): z.infer<typeof timerHandover> | null {
    const { last, time: end, expected } = this
    if (!this.open || !last || this.tickRate === null || Number.isNaN(last.arrival)) return null
    return {
      version: 1,
      end,
      arrival: last.arrival,
      ticks: last.ticks,
      expected: Number.isNaN(expected) ? null : expected,
    }
  }

  takeOver({ end, arrival, ticks, expected }: z.infer<typeof timerHandover>): void {
    this.start = end
    this.ticks = 0
    this.expected = expected ?? NaN
    this.last = { ticks, arrival, stamp: NaN }
    this.open = true
  }

  /** A frame has taken its place. */
  advance(ticks: number, count: number, countRange: number): void {
    this.ticks += ticks
    this.expected = count + 1 === countRange ? 0 : count + 1
  }

  interrupt(): void {
    this.open = false
  }

  /** Moves to where this frame belongs. */
  stepTo(frame: FrameFacts): Step {
    const { last, open, tickRate } = this
    this.last = frame
    this.open = true
    if (!last || !open) return this.resume(frame, last, null)
    const silence = frame.arrival - last.arrival
    const stampStep = wrapped(frame.stamp - last.stamp, frame.stampRange)
    if (stampStep < 0 || stampStep > Math.min(frame.stampRange / 2, 1e9))
      return this.resume(frame, last, 'The time field went back, as it does when the board restarts.')
    this.stamped += stampStep || 0

    const frameSeconds = tickRate === null ? NaN : last.ticks / tickRate
    const counted = wrapped(frame.count - this.expected, frame.countRange)
    const repeats = counted === frame.countRange - 1 && frame.countRange > 2
    const problem =
      repeats && !this.isStuck
        ? `The counter stays at ${frame.count}. Its frames are kept, but a loss cannot be seen.`
        : null
    this.isStuck = repeats
    const isPause = silence > PAUSE_SECONDS + 2 * frameSeconds && frame.lumpFrames * frameSeconds < silence / 2
    const lostFrames = repeats || Number.isNaN(counted) ? this.uncountedLoss(frame, stampStep, frameSeconds) : counted
    const lostSeconds = lostFrames * frameSeconds
    // A counter runs on both after a halt in the debugger and after a stalled link. Only the link leaves a backlog.
    const hasBacklog = frame.isPacket || isBacklog(frame.lumpFrames, frameSeconds)
    const accounted =
      Math.abs(silence - lostSeconds) < JITTER_SECONDS || (counted === 0 && silence < STALL_SECONDS && hasBacklog)
    if (isPause) this.doubts.restart()
    if (isPause && !accounted) return this.resume(frame, last, problem)
    if (counted > 0 && !repeats) {
      if (frame.count === 0) this.doubts.noteWrap(this.expected)
      const before = wrapped(this.expected - 1, frame.countRange)
      if (!isLoss(frame, counted, lostSeconds, silence))
        return this.resume(
          frame,
          last,
          `The counter jumped from ${before} to ${frame.count}, which no loss explains. The board may have restarted.`,
        )
    }

    if (tickRate === null) {
      const sent = frame.arrival - (1 - frame.lumpShare) * LUMP_SECONDS
      const byArrival = Number.isNaN(sent)
        ? this.start + 1
        : clamp(
            sent,
            this.start + (frame.arrival - this.start) / (1 + frame.lumpFrames * (1 - frame.lumpShare)),
            frame.arrival,
          )
      this.start = Number.isNaN(stampStep) ? byArrival : this.start + stampStep
      return { begins: lostFrames > 0, lostFrames, lostTicks: 0, problem }
    }
    const lostTicks = lostFrames * last.ticks
    if (lostFrames > 0 && frame.skippedFrames === 0)
      this.doubts.noteLoss(lostFrames, this.ticks, frame.ticks, Number.isNaN(counted) ? 'time field' : 'counter')
    this.ticks += lostTicks
    this.doubts.compare(Number.isNaN(frame.stamp) ? frame.arrival : this.stamped, this.ticks, tickRate, frameSeconds)
    const affordable = lostTicks <= this.placeholders + PLACEHOLDERS_PER_TICK * last.ticks
    if (affordable)
      this.placeholders = Math.min(
        FREE_PLACEHOLDERS,
        this.placeholders + PLACEHOLDERS_PER_TICK * last.ticks - lostTicks,
      )
    return { begins: !affordable, lostFrames, lostTicks: affordable ? lostTicks : 0, problem }
  }

  /** With no counter, the time field tells the loss, or else the bytes that were skipped. */
  private uncountedLoss(frame: FrameFacts, stampStep: number, frameSeconds: number): number {
    if (Number.isNaN(stampStep + frameSeconds) || frameSeconds === 0) return frame.skippedFrames
    const isLate = stampStep > 1.5 * frameSeconds + frame.stampStep
    return isLate ? Math.round(stampStep / frameSeconds) - 1 : frame.skippedFrames
  }

  private resume(frame: FrameFacts, last: LastFrame | null, problem: string | null): Step {
    const end = this.time
    const resumed = resumeTime(end, last?.arrival ?? NaN, frame.arrival)
    // A pause is the chance to give up the lead that a backlog brought.
    this.start = Math.max(end, resumed - frame.arrival > MAX_LEAD_SECONDS ? frame.arrival : resumed)
    this.ticks = 0
    this.doubts.restart()
    this.isStuck = false
    return { begins: true, lostFrames: 0, lostTicks: 0, problem }
  }
}
