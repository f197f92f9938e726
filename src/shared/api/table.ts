import { z } from 'zod'
import { command } from './contract'
import { openOptions } from './files'

export const SEPARATORS = { tab: '\t', semicolon: ';', comma: ',', bar: '|', space: ' ', colon: ':' } as const
export type Separator = keyof typeof SEPARATORS
export const SECONDS_PER_UNIT = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9, min: 60, h: 3600, d: 86_400 } as const
export type TimeUnit = keyof typeof SECONDS_PER_UNIT

/** What the user may say about a table in place of a guess: `OpenOptions.format`, and `--layout`. */
export const tableCorrections = z
  .strictObject({
    /** Of a workbook: a sheet's name, or its number from 1. */
    sheet: z.union([z.string().max(200), z.int().min(1)], 'expected a sheet’s name, or its number from 1'),
    encoding: z.string().max(40),
    separator: z.enum(Object.keys(SEPARATORS) as Separator[]),
    decimal: z.enum(['point', 'comma']),
    /** The line that names the columns, from 1; 0 for none. */
    header: z.int().min(0),
    /** The line on which the values start, from 1. */
    start: z.int().min(1),
    /** A column's name, its number from 1, or `none`. */
    time: z.union([z.string(), z.int().min(1)], 'expected a column’s name, its number from 1, or none'),
    timeUnit: z.enum(Object.keys(SECONDS_PER_UNIT) as TimeUnit[]),
    dates: z.enum(['day-first', 'month-first']),
    /** What a time such as 10:15 is. */
    shortTimes: z.enum(['mm:ss', 'hh:mm']),
  })
  .partial()
export type TableCorrections = z.infer<typeof tableCorrections>

export interface TableColumn {
  readonly name: string
  readonly unit: string
  /** A `counter` numbers the samples. */
  readonly use: 'channel' | 'time' | 'counter' | 'unused'
  /** It holds times of day or dates, rather than numbers. */
  readonly clock: boolean
}

/** How a table is read, whether guessed or corrected. */
export interface TableLayout extends Required<Omit<TableCorrections, 'time' | 'sheet' | 'shortTimes'>> {
  /** Only where the table has such times. */
  readonly shortTimes?: TableCorrections['shortTimes']
  readonly columns: readonly TableColumn[]
  /** The sample rate that the lines above the table give. */
  readonly statedRate: number | null
  /** Guesses that could be wrong, each with its remedy. */
  readonly doubts: readonly string[]
  /** Of a workbook: the sheet that is read, and all that hold anything. */
  readonly sheet?: string
  readonly sheets?: readonly string[]
}

/** `Session.details` of a table. */
export interface TableDetails extends TableLayout {
  /** Each column and kind of line that became no sample, time or name. */
  readonly leftOut: readonly string[]
}

export interface TablePreview {
  readonly layout: TableLayout
  /** The first lines, as they are in the file. */
  readonly lines: readonly string[]
  /** The first rows, as they are read. */
  readonly rows: readonly (readonly string[])[]
  /** From the first rows' times, or as stated. */
  readonly sampleRate: number | null
}

/** `Session.format` of a table. */
export const TABLE_FORMAT = 'csv'
export const WORKBOOK_FORMAT = 'xlsx'
export const isTableFormat = (format: string | undefined): boolean =>
  format === TABLE_FORMAT || format === WORKBOOK_FORMAT

export const previewTable = command(
  'table.preview',
  z.object({ path: z.string().min(1).max(4096), options: openOptions }),
).returns<TablePreview>()
