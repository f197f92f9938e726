import type { ColumnSnapshot } from './columns'
import type { PageFile } from './page-file'
import { TimeSeries } from './time-series'

export type ProblemIndexSnapshot = readonly (readonly [times: ColumnSnapshot, rows: ColumnSnapshot])[]

// With more clocks than this, a problem is filed a little late.
const MAX_SERIES = 8

/** The rows of the errors and warnings, by time. Sources keep their own clocks, so it takes several rising series. */
export class ProblemIndex {
  readonly series: TimeSeries[] = []

  constructor(private readonly file: PageFile) {}

  add(time: number, row: number): void {
    if (!Number.isFinite(time)) return
    const series = this.series.find(({ lastTime }) => lastTime <= time) ?? this.series[MAX_SERIES - 1] ?? this.open()
    series.add(Math.max(time, series.lastTime), row)
  }

  snapshot(): ProblemIndexSnapshot {
    return this.series.map(({ times, values }) => [times.snapshot(), values.snapshot()])
  }

  restore(snapshot: ProblemIndexSnapshot): void {
    for (const [times, rows] of snapshot) {
      const series = this.open()
      series.times.restore(times)
      series.values.restore(rows)
    }
  }

  private open(): TimeSeries {
    const series = new TimeSeries(this.file)
    this.series.push(series)
    return series
  }
}
