import type { ChannelWriter } from '@shared/protocols/decoder'
import { NumberColumn } from '../../recording/store/columns'
import type { PageFile } from '../../recording/store/page-file'
import type { Job } from '../../system/job'
import { visitPieces } from './stamps'
import type { TimeFit } from './time-fit'

const KNOT_SECONDS = 1
const ROWS_PER_CHECKPOINT = 131_072

/** Spreads rows that share a time evenly between times about a second apart. */
export async function spreadBursts(
  times: NumberColumn,
  fit: TimeFit,
  pages: PageFile,
  job: Job,
): Promise<NumberColumn> {
  const spread = new NumberColumn(pages)
  for (const { from, to } of fit.segments) {
    let knot = { row: from, time: times.at(from) }
    const reach = (row: number, time: number): void => {
      for (let at = knot.row; at < row; at++)
        spread.push(knot.time + ((time - knot.time) * (at - knot.row)) / (row - knot.row))
      knot = { row, time }
    }
    const last = times.at(to - 1)
    await visitPieces(times, [from, to - 1], job, (values, index) => {
      for (let at = 0; at < values.length; at++)
        if (values[at] - knot.time >= KNOT_SECONDS && values[at] < last) reach(index + at, values[at])
    })
    reach(to - 1, last)
    spread.push(last)
  }
  return spread
}

/** Straight from the column's pages, with no copy. */
async function appendRows(
  writer: ChannelWriter,
  values: NumberColumn,
  from: number,
  to: number,
  job: Job,
): Promise<void> {
  for (let index = from; index < to; index += ROWS_PER_CHECKPOINT) {
    values.visit(index, Math.min(to, index + ROWS_PER_CHECKPOINT), (block) => writer.append(block))
    await job.checkpoint()
  }
}

export async function writeTimed(
  writer: ChannelWriter,
  values: NumberColumn,
  times: NumberColumn,
  { segments, rate }: TimeFit,
  job: Job,
): Promise<void> {
  for (const { from, to, start } of segments) {
    if (rate === null) {
      writer.pause()
      await visitPieces(values, [from, to], job, (block, index) =>
        writer.appendTimed(times.read(index, index + block.length), block),
      )
    } else {
      writer.begin(start, rate)
      await appendRows(writer, values, from, to, job)
    }
  }
}

/** Rows that a counter says are missing. */
export interface Loss {
  readonly row: number
  readonly count: number
}

/** Null if the counter jumps so much that it cannot be counting samples. */
export async function findLosses(
  counter: NumberColumn,
  job: Job,
): Promise<{ losses: Loss[] | null; restarts: boolean }> {
  let highest = 0
  await visitPieces(counter, [0, counter.length], job, (values) => {
    for (const value of values) if (value > highest) highest = value
  })
  // A counter that wraps does so at a power of two; any other step back is a restart.
  const modulus = Number.isInteger(Math.log2(highest + 1)) ? highest + 1 : 0
  const losses: Loss[] = []
  let [previous, total, restarts] = [NaN, 0, false]
  await visitPieces(counter, [0, counter.length], job, (values, index) => {
    for (let at = 0; at < values.length && total <= counter.length; at++) {
      const step = values[at] - previous
      const count = Math.round(step < 0 && modulus > 0 ? step + modulus : step) - 1
      if (count > 0) {
        losses.push({ row: index + at, count })
        total += count
      }
      restarts ||= step < 0 && modulus === 0
      previous = Number.isNaN(values[at]) ? previous + 1 : values[at]
    }
  })
  return { losses: total > counter.length ? null : losses, restarts }
}

/** The time of each row, at an even rate and with the lost rows counted. */
export async function rowTimes(
  rows: number,
  losses: readonly Loss[],
  rate: number,
  pages: PageFile,
  job: Job,
): Promise<NumberColumn> {
  const times = new NumberColumn(pages)
  for (let row = 0, lost = 0, next = 0; row < rows; row++) {
    if (next < losses.length && losses[next].row === row) lost += losses[next++].count
    times.push((row + lost) / rate)
    if (row % ROWS_PER_CHECKPOINT === 0) await job.checkpoint()
  }
  return times
}

export async function writeCounted(
  writer: ChannelWriter,
  values: NumberColumn,
  losses: readonly Loss[],
  job: Job,
): Promise<void> {
  let from = 0
  for (const { row, count } of [...losses, { row: values.length, count: 0 }]) {
    await appendRows(writer, values, from, row, job)
    writer.skip(count)
    from = row
  }
}

/** A column of a table, kept on disk until the times of all its rows are known. */
export class HeldColumn {
  readonly values: NumberColumn
  filled = 0
  /** How many runs of filled cells there are, and the rows from the first filled cell to the last. */
  runs = 0
  private first = -1
  private last = -2

  constructor(private readonly pages: PageFile) {
    this.values = new NumberColumn(pages)
  }

  /** Filled in every second row or fewer, as a slower signal is in a table of several rates. */
  get sparse(): boolean {
    return this.runs >= 3 && this.filled <= 0.55 * (this.last - this.first) + 1 && this.filled < 1.5 * this.runs
  }

  append(block: Float64Array): void {
    const base = this.values.length
    let { filled, runs, last } = this
    for (let at = 0; at < block.length; at++) {
      if (block[at] !== block[at]) continue
      if (filled++ === 0) this.first = base + at
      if (last !== base + at - 1) runs++
      last = base + at
    }
    Object.assign(this, { filled, runs, last })
    this.values.append(block)
  }

  /** The filled cells alone, and their times. */
  async packed(times: NumberColumn, job: Job): Promise<[values: NumberColumn, times: NumberColumn]> {
    const [values, own] = [new NumberColumn(this.pages), new NumberColumn(this.pages)]
    await visitPieces(this.values, [0, this.values.length], job, (block, index) => {
      own.append(times.read(index, index + block.length).filter((_, at) => !Number.isNaN(block[at])))
      values.append(block.filter((value) => !Number.isNaN(value)))
    })
    return [values, own]
  }
}
