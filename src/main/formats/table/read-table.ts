import { tmpdir } from 'node:os'
import { SECONDS_PER_UNIT, type TableDetails } from '@shared/api/table'
import type { ChannelSpec } from '@shared/model/channel'
import type { ChannelWriter } from '@shared/protocols/decoder'
import { isEpoch } from '@shared/protocols/text/clock-columns'
import { UserError } from '@shared/util/errors'
import { formatDuration, formatNumber, plural } from '@shared/util/format'
import { MAX_CHANNELS, type Session } from '../../recording/session'
import type { Source } from '../../recording/source'
import type { NumberColumn } from '../../recording/store/columns'
import { PageFile } from '../../recording/store/page-file'
import { causeOf } from '../../system/file-errors'
import type { Job } from '../../system/job'
import { readMarkerFile } from '../csv/marker-file'
import type { InputFile } from '../format'
import type { Column } from './columns'
import type { Table } from './layout'
import { LeftOut } from './left-out'
import { readRows } from './read-rows'
import { isRead } from './row-parser'
import { repairStamps, type Stamps } from './stamps'
import { sheetDateMs } from './time-column'
import { fitTimes, keptAsTheyAre, type TimeFit } from './time-fit'
import { findLosses, HeldColumn, type Loss, rowTimes, spreadBursts, writeCounted, writeTimed } from './write-channel'

// A column that was only guessed to be the time, and falls back more often than this, is a signal.
const MAX_GUESSED_RESTARTS = 2
const JUDGED_ROWS = 1000

type Held = readonly (HeldColumn | null)[]

const specOf = ({ name, unit, role, formerName }: Column): ChannelSpec => ({ name, unit, role, formerName })

/** As a logic analyzer's raw export: only 0 and 1, with a row where one changes. The last row only marks the end. */
function listsChanges(columns: readonly HeldColumn[]): boolean {
  const levels = columns.map(({ values }) => values.read(0, Math.min(values.length - 1, JUDGED_ROWS)))
  return (
    levels.every((cells) => cells.every((level) => level === 0 || level === 1)) &&
    levels.at(0)?.every((_, row) => levels.some((cells) => cells[row] !== cells[row - 1])) === true
  )
}

class TableImport {
  private readonly source: Source
  private readonly leftOut: LeftOut

  constructor(
    private readonly file: InputFile,
    private table: Table,
    private readonly session: Session,
    private readonly forcedRate: number | undefined,
    private readonly job: Job,
  ) {
    this.source = session.addImport(file.name)
    this.leftOut = new LeftOut(table)
  }

  async run(): Promise<void> {
    const { session } = this
    session.startedAtMs = this.table.startedAtMs
    const keyed = this.table.columns.some(({ use }) => use === 'time' || use === 'counter')
    if (keyed || this.table.hasSlowerChannel) await this.readWithKey()
    else await this.readPlain()
    if (session.channels.every(({ samples }) => samples.length === samples.lost) && this.table.header === 0)
      throw new UserError(`${this.file.name} holds no numbers when it is read with this layout.`)
    // With a rate from the user, no guess about the times matters but which column they are in.
    const doubts = this.table.doubts.filter((doubt) => this.forcedRate === undefined || !doubt.includes('timeUnit'))
    session.warnings.unshift(...doubts.map((doubt) => doubt.replace(/(, set \S+)\.$/, '$1 in the layout (--layout).')))
    const unread = this.leftOut.warning()
    if (unread) session.warn(unread)
    session.details = { ...this.table, doubts, leftOut: this.leftOut.list() } satisfies TableDetails
  }

  private evenWriter(column: Column): ChannelWriter {
    const { statedRate } = this.table
    const writer = this.source.channel({ ...specOf(column), untimed: statedRate === null })
    writer.begin(0, column.rate ?? statedRate ?? 1)
    return writer
  }

  private readPlain(): Promise<void> {
    const writers = this.table.columns.map((column) => (column.use === 'channel' ? this.evenWriter(column) : null))
    return readRows(this.file, this.table, this.source, this.leftOut, this.job, (block) =>
      writers.forEach((writer, at) => writer?.append(block.column(at))),
    )
  }

  /** What the times or the counter mean shows only at the end, so the values wait on disk until then. */
  private async readWithKey(): Promise<void> {
    const { table, job } = this
    const pages = PageFile.temporary(tmpdir())
    let failure: unknown
    pages.onWriteError = (error) => (failure = error)
    try {
      const held = table.columns.map((column) => (isRead(column, table) ? new HeldColumn(pages) : null))
      await readRows(this.file, table, this.source, this.leftOut, job, (block) =>
        held.forEach((column, at) => column?.append(block.column(at))),
      )
      held.forEach((column, at) => column?.filled === 0 && this.leftOut.emptyChannel(at))
      const [time, counter] = ['time', 'counter'].map(
        (wanted) => held[table.columns.findIndex(({ use }) => use === wanted)],
      )
      if (time && time.filled > 0) await this.writeByTime(held, time, counter, pages)
      else await this.writeByCounter(held, counter, pages)
      if (failure)
        throw new UserError(`Cannot hold ${this.file.name} in ${tmpdir()} while reading it: ${causeOf(failure)}.`)
    } finally {
      pages.close()
    }
  }

  private channels(held: Held): [Column, HeldColumn][] {
    return this.table.columns.flatMap((column, at) => {
      const values = held[at]
      return column.use === 'channel' && values && values.filled > 0 ? [[column, values] as [Column, HeldColumn]] : []
    })
  }

  private takeKeyAsSignal(): void {
    const columns = this.table.columns.map((column) =>
      column.use === 'unused' ? column : { ...column, use: 'channel' as const },
    )
    let number = 0
    const renamed = columns.map((column) =>
      this.table.header === 0 && column.use === 'channel' ? { ...column, name: `ch${++number}` } : column,
    )
    this.table = {
      ...this.table,
      columns: renamed,
      doubts: this.table.doubts.filter((doubt) => !/set time/.test(doubt)),
    }
  }

  private async writeByCounter(held: Held, counter: HeldColumn | null | undefined, pages: PageFile): Promise<void> {
    let losses: readonly Loss[] = []
    if (counter) {
      const found = await findLosses(counter.values, this.job)
      if (this.table.keyIsGuess && (found.restarts || !found.losses)) this.takeKeyAsSignal()
      else if (!found.losses)
        this.source.warn('The sample numbers jump too far to count lost samples by, so they were ignored.')
      else losses = found.losses
    }
    if (losses.length > 0)
      this.source.warn(`The sample numbers skip in ${plural(losses.length, 'place')}; those samples count as lost.`)
    const rate = this.forcedRate ?? this.table.statedRate
    const channels = this.channels(held)
    let times: NumberColumn | undefined
    for (const [column, cells] of channels) {
      if (!cells.sparse || channels.length === 1) {
        await writeCounted(this.evenWriter(column), cells.values, losses, this.job)
        continue
      }
      times ??= await rowTimes(cells.values.length, losses, rate ?? 1, pages, this.job)
      const writer = this.source.channel({ ...specOf(column), untimed: rate === null, frameRate: this.forcedRate })
      await this.writeFitted(writer, ...(await cells.packed(times, this.job)), pages)
    }
  }

  private async writeFitted(
    writer: ChannelWriter,
    values: NumberColumn,
    times: NumberColumn,
    pages: PageFile,
  ): Promise<void> {
    const fit = await fitTimes(times, null, this.job)
    const spread = fit.bursty && fit.rate === null ? await spreadBursts(times, fit, pages, this.job) : times
    await writeTimed(writer, values, spread, fit, this.job)
  }

  /** Pairs of time and value side by side, which may differ in length. */
  private async writePairs(held: Held, time: HeldColumn, origin: number, pages: PageFile): Promise<void> {
    for (const [column, cells] of this.channels(held)) {
      const [raw, values] = await (held[column.timeColumn ?? -1] ?? time).packed(cells.values, this.job)
      const { times } = await repairStamps(raw, SECONDS_PER_UNIT[this.table.timeUnit], pages, this.job, origin)
      await this.writeFitted(this.source.channel(specOf(column)), values, times, pages)
    }
  }

  private async writeByTime(
    held: Held,
    time: HeldColumn,
    counter: HeldColumn | null | undefined,
    pages: PageFile,
  ): Promise<void> {
    const { table, job, session } = this
    const stamps = await repairStamps(time.values, SECONDS_PER_UNIT[table.timeUnit], pages, job)
    if (table.keyIsGuess && (stamps.restarts > MAX_GUESSED_RESTARTS || stamps.repaired > time.filled / 20)) {
      this.takeKeyAsSignal()
      return this.writeByCounter(held, null, pages)
    }
    if (table.timeUnit === 'd')
      session.startedAtMs = sheetDateMs(stamps.first / SECONDS_PER_UNIT.d) ?? table.startedAtMs
    else if (
      isEpoch(stamps.first) ||
      (stamps.first > 1e6 && table.columns.some(({ use, clock }) => use === 'time' && clock))
    )
      session.startedAtMs = Math.round(stamps.first * 1000)
    else if (table.startIsTimeZero && table.startedAtMs !== null)
      session.startedAtMs = table.startedAtMs + Math.round(stamps.first * 1000)
    if (this.forcedRate !== undefined) return this.writeByCounter(held, null, pages)
    if (table.columns.some(({ timeColumn }) => timeColumn !== undefined))
      return this.writePairs(held, time, stamps.first, pages)

    const channels = this.channels(held)
    let fit = await fitTimes(stamps.times, table.statedRate, job)
    if (fit.bursty && listsChanges(channels.map(([, cells]) => cells))) {
      fit = keptAsTheyAre(stamps.times)
      this.source.warn(
        'Each row is a change of level, so the plot joins the edges with slopes. To decode a bus, export its analyzer instead.',
      )
    }
    // Times of arrival cannot show a few lost rows, but the sample numbers can.
    if (counter && fit.bursty && fit.rate !== null && fit.rate === table.statedRate && fit.segments.length === 1)
      return this.writeByCounter(held, counter, pages)
    const times = fit.bursty && fit.rate === null ? await spreadBursts(stamps.times, fit, pages, job) : stamps.times
    const mixed = channels.some(([, column]) => column.sparse)
    if (!mixed) this.describeTimes(stamps, fit)
    for (const [described, column] of channels) {
      const writer = this.source.channel(specOf(described))
      if (column.sparse || (mixed && fit.rate === null && column.runs >= 3)) {
        await this.writeFitted(writer, ...(await column.packed(stamps.times, job)), pages)
      } else {
        await writeTimed(writer, column.values, times, fit, job)
      }
    }
    await readMarkerFile(this.file.path, session, stamps.first)
  }

  private describeTimes({ times, restarts, repaired }: Stamps, { segments, rate, bursty }: TimeFit): void {
    const { source } = this
    const { statedRate } = this.table
    const paused = segments.slice(1).reduce((total, { from }) => total + times.at(from) - times.at(from - 1), 0)
    if (restarts > 0)
      source.warn(
        `The time jumps back in ${plural(restarts, 'place')}. The rows were joined there, in the file's order.`,
      )
    if (repaired > 0)
      source.warn(
        `The time of ${plural(repaired, 'row')} is missing or out of order, and was taken from the rows around.`,
      )
    if (segments.length > 1)
      source.warn(`The times have ${plural(segments.length - 1, 'gap')}, of ${formatDuration(paused)} in all.`)
    if (rate === null && times.length > 1)
      source.warn(
        `The times are uneven${bursty ? ' and come in lumps, so they were smoothed' : ''}. The sample rate is their mean.`,
      )
    if (rate !== null && statedRate !== null && Math.abs(rate / statedRate - 1) > 0.01)
      source.warn(
        `The file states ${statedRate} samples/s, but its times give ${formatNumber(rate)}. The times were used.`,
      )
  }
}

export async function readTable(
  file: InputFile,
  table: Table,
  session: Session,
  forcedRate: number | undefined,
  job: Job,
): Promise<void> {
  if (table.columns.every(({ use }) => use !== 'channel'))
    throw new UserError(`${file.name} has no column of numbers when it is read with this layout.`)
  if (table.columns.length > MAX_CHANNELS + 1)
    throw new UserError(`${file.name} has ${table.columns.length} columns; the limit is ${MAX_CHANNELS} and a time.`)
  await new TableImport(file, table, session, forcedRate, job).run()
}
