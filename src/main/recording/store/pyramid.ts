import { type ColumnSnapshot, NumberColumn } from './columns'
import type { PageFile } from './page-file'

// A bucket of the first level takes as much room as eight samples, so it must stand for many. The levels above
// are closer together, which bounds how much of one a plot has to read.
const BASE_SAMPLES = 64
const FAN_OUT = 16

/** The largest number of samples that one bucket stands for, and that is at most `count`. */
export function bucketWithin(count: number): number {
  if (count < BASE_SAMPLES) return 1
  let samples = BASE_SAMPLES
  while (samples * FAN_OUT <= count) samples *= FAN_OUT
  return samples
}

// Seven numbers and a spare, so that a bucket never straddles two pages.
const BUCKET_FIELDS = 8

/** The summary of a range of samples. Lost samples are left out; the sums are of value minus pivot. */
export class Summary {
  first = NaN
  last = NaN
  min = Infinity
  max = -Infinity
  count = 0
  sum = 0
  squares = 0

  clear(): this {
    this.first = this.last = NaN
    this.min = Infinity
    this.max = -Infinity
    this.count = this.sum = this.squares = 0
    return this
  }

  addSamples(values: Float64Array, from: number, to: number, pivot: number): void {
    let { first, last, min, max, count, sum, squares } = this
    for (let at = from; at < to; at++) {
      const value = values[at]
      if (value !== value) continue
      if (count++ === 0) first = value
      if (value < min) min = value
      if (value > max) max = value
      last = value
      sum += value - pivot
      squares += (value - pivot) * (value - pivot)
    }
    this.first = first
    this.last = last
    this.min = min
    this.max = max
    this.count = count
    this.sum = sum
    this.squares = squares
  }

  addBuckets(buckets: Float64Array, from: number, to: number): void {
    for (let at = from; at < to; at += BUCKET_FIELDS) {
      if (!(buckets[at + 4] > 0)) continue
      if (this.count === 0) this.first = buckets[at]
      this.last = buckets[at + 1]
      if (buckets[at + 2] < this.min) this.min = buckets[at + 2]
      if (buckets[at + 3] > this.max) this.max = buckets[at + 3]
      this.count += buckets[at + 4]
      this.sum += buckets[at + 5]
      this.squares += buckets[at + 6]
    }
  }

  writeTo(level: NumberColumn): void {
    level.push(this.first)
    level.push(this.last)
    level.push(this.min)
    level.push(this.max)
    level.push(this.count)
    level.push(this.sum)
    level.push(this.squares)
    level.push(0)
  }
}

export interface PyramidSnapshot {
  readonly levels: readonly ColumnSnapshot[]
  readonly pivot: number | null
}

/** Summaries of a column at ever coarser steps, so that any range costs about the same to summarise. */
export class Pyramid {
  /** The first real sample. Sums are taken about it, so a large offset costs no precision. */
  pivot = NaN
  private levels: NumberColumn[] = []
  private readonly bucket = new Summary()

  constructor(
    private readonly file: PageFile,
    private readonly samples: NumberColumn,
  ) {}

  /** The first sample for which no level has dropped its summary. */
  get firstKept(): number {
    let first = 0
    for (let depth = 0, samples = BASE_SAMPLES; depth < this.levels.length; depth++, samples *= FAN_OUT)
      first = Math.max(first, (this.levels[depth].firstKept / BUCKET_FIELDS) * samples)
    return first
  }

  /** Summarises the samples that have been added since the last call. */
  update(): void {
    const done = this.bucketCount(0) * BASE_SAMPLES
    if (Number.isNaN(this.pivot)) this.findPivot(done)
    const whole = this.samples.length - (this.samples.length % BASE_SAMPLES)
    const summarise = (page: Float64Array, start: number, end: number): void => {
      const level = this.level(0)
      for (let at = start; at < end; at += BASE_SAMPLES) {
        this.bucket.clear().addSamples(page, at, at + BASE_SAMPLES, this.pivot)
        this.bucket.writeTo(level)
      }
    }
    this.samples.scan(done, whole, summarise, true)
    for (let depth = 1; this.bucketCount(depth - 1) >= FAN_OUT; depth++) {
      for (let next = this.bucketCount(depth); (next + 1) * FAN_OUT <= this.bucketCount(depth - 1); next++) {
        this.addEntries(this.bucket.clear(), depth - 1, next * FAN_OUT, (next + 1) * FAN_OUT)
        this.bucket.writeTo(this.level(depth))
      }
    }
  }

  /** Adds samples [from, to) to `summary`, exactly. Call `update` first. */
  summarise(summary: Summary, from: number, to: number, depth = -1): void {
    const step = depth < 0 ? BASE_SAMPLES : FAN_OUT
    const inner = Math.ceil(from / step)
    const innerEnd = Math.min(Math.floor(to / step), this.bucketCount(depth + 1))
    if (inner >= innerEnd) return this.addEntries(summary, depth, from, to)
    this.addEntries(summary, depth, from, inner * step)
    this.summarise(summary, inner, innerEnd, depth + 1)
    this.addEntries(summary, depth, innerEnd * step, to)
  }

  snapshot(): PyramidSnapshot {
    return { levels: this.levels.map((level) => level.snapshot()), pivot: Number.isNaN(this.pivot) ? null : this.pivot }
  }

  restore(snapshot: PyramidSnapshot): void {
    this.pivot = snapshot.pivot ?? NaN
    snapshot.levels.forEach((level, depth) => this.level(depth).restore(level))
  }

  /** Depth -1 is the samples themselves. */
  private addEntries(summary: Summary, depth: number, from: number, to: number): void {
    if (from >= to) return
    if (depth < 0) this.samples.scan(from, to, (page, start, end) => summary.addSamples(page, start, end, this.pivot))
    else
      this.levels[depth].scan(from * BUCKET_FIELDS, to * BUCKET_FIELDS, (page, start, end) =>
        summary.addBuckets(page, start, end),
      )
  }

  private findPivot(from: number): void {
    this.samples.visit(from, this.samples.length, (values) => {
      if (Number.isNaN(this.pivot)) this.pivot = values.find((value) => !Number.isNaN(value)) ?? NaN
    })
  }

  private level(depth: number): NumberColumn {
    return (this.levels[depth] ??= new NumberColumn(this.file))
  }

  private bucketCount(depth: number): number {
    return (this.levels[depth]?.length ?? 0) / BUCKET_FIELDS
  }
}
