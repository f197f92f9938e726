import type { ChannelWriter } from '../decoder'
import type { LabelHint } from './clock-columns'
import type { Stamp } from './stamp'
import { StampSpreader } from './stamp-spreader'

export const BUFFERED_ROUNDS = 4096

interface EvenSpacing {
  /** The time of round 0. */
  readonly start: number
  readonly rate: number
  /** The first round after the last pause. `start` holds from there on. */
  readonly resumedAt: number
}

/** How rounds get their times: evenly, from the stamps of a board or a terminal, or else by their arrival. */
export interface Timing {
  readonly even: EvenSpacing | null
  readonly stamps: 'exact' | 'of arrival' | null
}

/** The rounds since the last flush, with the one before them at slot 0, since its lines may go on. */
export interface RoundBuffer extends Timing {
  /** The number of the round at slot 0, within this stretch. */
  readonly firstRound: number
  readonly times: Float64Array
  readonly pauses: readonly number[]
}

/** What a line says of one of its values. */
export interface ColumnSpec {
  /** Values with the same key are one signal. */
  readonly key: string
  /** As printed, with a number if it stands for several values; `ch1`, `ch2`, … where there is none. */
  readonly label: string
  /** The label with any words in front of it. */
  readonly longLabel: string
  /** The label without its unit. */
  readonly name: string
  readonly scope: string
  readonly unit: string
  readonly hint: LabelHint
  /** `plain`: its line has only labels and values. `mixed`: other text too. `loose`: only a space follows its label. */
  readonly form: 'plain' | 'mixed' | 'loose' | 'tick'
}

export interface FirstLine {
  readonly bytes: Uint8Array
  readonly offset: number
  readonly arrival: number
  /** Its stamp, if that has a date. */
  readonly date: Stamp | null
}

export interface WaitingValue {
  readonly round: number
  time: number
  readonly value: number
}

/** The values under one name. It becomes a channel once it has been seen often enough. */
export class Column {
  readonly values = new Float64Array(BUFFERED_ROUNDS + 1)
  readonly slots = new Int32Array(BUFFERED_ROUNDS + 1)
  count = 0
  lastRound = -1
  use: 'waiting' | 'channel' | 'time' | 'counter' | 'none' = 'waiting'
  writer: ChannelWriter | null = null
  waiting: WaitingValue[] = []
  /** How many of its values have been reported as not plotted. */
  reported = 0
  /** Leads-off rounds since its first line, while it was not yet a channel. */
  gapsWhileWaiting = 0
  /** Its values come several to a line, so rounds that lack it are other labels' and not lost samples. */
  batched = false
  /** What is usually stuck to the end of its numbers. */
  suffix: string | null = null
  private spreader: StampSpreader | null = null
  private lastFlushed = NaN
  /** It is in every round, so a round without it is a lost sample. */
  private regular = true
  private nextRound: number | null = null

  constructor(
    readonly spec: ColumnSpec,
    readonly firstLine: FirstLine,
    /** Leads-off rounds just before its first line: its first lost samples. */
    private readonly gapsBefore: number,
  ) {}

  get occurrences(): number {
    return this.waiting.length + this.count
  }

  get latest(): number {
    return this.count > 0 ? this.values[this.count - 1] : this.lastFlushed
  }

  /** Call it after `flush`. */
  confirm(writer: ChannelWriter, { even, stamps }: Timing): void {
    const { waiting } = this
    this.use = 'channel'
    this.writer = writer
    this.waiting = []
    this.spreader = stamps && new StampSpreader(writer, stamps === 'of arrival')
    const missed = waiting[waiting.length - 1].round - waiting[0].round + 1 - waiting.length
    this.regular =
      missed <= this.gapsWhileWaiting || waiting.some(({ round }, at) => round === waiting[at - 1]?.round + 1)
    if (even && this.regular) this.writeEven(writer, even, waiting[0].round - this.gapsBefore, new Float64Array(0))
    for (const { round, time, value } of waiting) {
      if (even && this.regular) this.writeEven(writer, even, round, Float64Array.of(value))
      else if (this.spreader) this.spreader.add(time, value)
      else writer.appendTimed(Float64Array.of(time), Float64Array.of(value))
    }
    this.spreader?.flush()
  }

  flush(block: RoundBuffer): void {
    const { writer, spreader, count, slots, values } = this
    this.lastFlushed = this.latest
    this.count = 0
    if (!writer) {
      for (let at = 0; at < count && this.use === 'waiting'; at++)
        this.waiting.push({ round: block.firstRound + slots[at], time: block.times[slots[at]], value: values[at] })
    } else if (block.even && this.regular) {
      for (let from = 0, to; from < count; from = to) {
        const isBeforePause = block.firstRound + slots[from] < block.even.resumedAt
        to = !isBeforePause && slots[count - 1] - slots[from] === count - 1 - from ? count : from + 1
        this.writeEven(writer, block.even, block.firstRound + slots[from], values.subarray(from, to))
      }
    } else if (spreader) {
      this.writeStamped(spreader, block, count)
    } else {
      this.writeTimed(writer, block, count)
    }
  }

  /** The stretch has ended, and rounds are numbered anew. */
  interrupt(): void {
    this.nextRound = null
    this.lastRound = -1
    if (this.spreader) this.spreader.pause()
    else this.writer?.pause()
  }

  private writeEven(writer: ChannelWriter, even: EvenSpacing, round: number, values: Float64Array): void {
    if (this.nextRound === null || (this.nextRound <= even.resumedAt && even.resumedAt <= round))
      writer.begin(even.start + round / even.rate, even.rate)
    else if (!this.batched) writer.skip(round - this.nextRound)
    writer.append(values)
    this.nextRound = round + values.length
  }

  private writeStamped(spreader: StampSpreader, { times, pauses }: RoundBuffer, count: number): void {
    let at = 0
    for (const pause of [...pauses, Infinity]) {
      for (; at < count && this.slots[at] < pause; at++) spreader.add(times[this.slots[at]], this.values[at])
      if (pause < Infinity) spreader.pause()
    }
    spreader.flush()
  }

  private writeTimed(writer: ChannelWriter, block: RoundBuffer, count: number): void {
    let from = 0
    for (const pause of [...block.pauses, Infinity]) {
      let to = from
      while (to < count && this.slots[to] < pause) to++
      const times = new Float64Array(to - from)
      for (let at = from; at < to; at++) times[at - from] = block.times[this.slots[at]]
      writer.appendTimed(times, this.values.subarray(from, to))
      if (pause < Infinity) writer.pause()
      from = to
    }
  }
}
