import { z } from 'zod'
import type { OpenOptions } from '@shared/api/files'
import { SALEAE_FORMAT, type SaleaeDetails } from '@shared/api/saleae'
import { isEpoch } from '@shared/protocols/text/clock-columns'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import type { Session } from '../../recording/session'
import type { Job } from '../../system/job'
import { type Importer, type InputFile, Match } from '../format'
import { isComment } from '../cells/cells'
import { wantsI2c } from '../i2c-source'
import { forEachLine, headLines } from '../text-file'
import { isAscii } from './byte-text'
import { type Analyzer, type BusReader, i2cReader, serialReader } from './readers'
import { type LogicRow, rowReaderFor } from './rows'

const layout = z.strictObject({ analyzer: z.coerce.string().optional() })
const SURVEYED_ROWS = 2000
const MAX_ANALYZERS = 32
const MAX_LISTED_PROBLEMS = 10_000
const SEARCHED_BYTES = 2048

const isBlank = (line: string): boolean => /^[\s,;]*$/.test(line) || isComment(line)

function findHeading({ head, size }: InputFile) {
  const lines = headLines({ head: head.subarray(0, SEARCHED_BYTES), size }).slice(0, 5)
  const at = lines.findIndex((line) => rowReaderFor(line))
  const read = at < 0 ? null : rowReaderFor(lines[at])
  return read && { number: at + 1, read }
}

function forEachRow(file: InputFile, job: Job, visit: (row: LogicRow, number: number) => void): Promise<void> {
  const heading = findHeading(file)
  return forEachLine(file, job, (line, number) => {
    if (heading && number > heading.number && !isBlank(line)) visit(heading.read(line), number)
  })
}

/** The analyzers, by falling number of rows. One of them may have no rows until far into the file. */
async function survey(
  file: InputFile,
  job: Job,
): Promise<{ analyzers: (Analyzer & { count: number })[]; first: number }> {
  const found = new Map<string, { rows: LogicRow[]; count: number }>()
  let first = NaN
  await forEachRow(file, job, (row) => {
    if (!Number.isFinite(row.time)) return
    if (Number.isNaN(first)) first = row.time
    if (!found.has(row.analyzer) && found.size < MAX_ANALYZERS) found.set(row.analyzer, { rows: [], count: 0 })
    const analyzer = found.get(row.analyzer)
    if (analyzer && analyzer.count++ < SURVEYED_ROWS) analyzer.rows.push(row)
  })
  const analyzers = [...found].map(([name, { rows, count }]) => {
    const ascii = isAscii(rows.flatMap(({ data, address }) => [data ?? '', address ?? '']))
    return { name, rows, count, ascii }
  })
  return { analyzers: analyzers.sort((one, other) => other.count - one.count), first }
}

const isI2c = ({ rows }: Analyzer): boolean => rows.some(({ address, ack }) => address && ack !== undefined)
const isSerial = ({ rows }: Analyzer): boolean =>
  rows.filter(({ kind, ack, data }) => kind === 'data' && ack === undefined && data).length > 0.9 * rows.length
const listed = (analyzers: readonly Analyzer[]): string => analyzers.map(({ name }) => `"${name}"`).join(', ')

function chooseReader(file: InputFile, session: Session, options: OpenOptions, all: readonly Analyzer[]): BusReader {
  const wanted = checked(layout, options.format ?? {}, 'Layout of a Saleae export (analyzer)').analyzer
  if (all.length === 0) throw new UserError(`${file.name} is a Saleae export with no rows.`)
  const analyzers = all.filter(({ name }) => name.toLowerCase() === (wanted ?? name).toLowerCase())
  if (analyzers.length === 0) throw new UserError(`There is no analyzer "${wanted}". The export has: ${listed(all)}.`)
  const [i2c, serial] = [analyzers.find(isI2c), analyzers.filter(isSerial)]
  if (i2c && (wantsI2c(options) || serial.length === 0)) return i2cReader(file, session, options, i2c)
  if (serial.length > 0) return serialReader(file, session, options, serial)
  throw new UserError(
    `${file.name} is a Saleae export of ${listed(analyzers)}, which Vitalbench does not read. It reads I2C and Async Serial.`,
  )
}

/** What the I2C and Async Serial analyzers of Saleae Logic export as text. */
export default {
  id: SALEAE_FORMAT,
  detect(file, { format = {} }) {
    // With a table's layout stated, the user wants its columns as they are.
    return Object.keys(format).every((key) => key === 'analyzer') && findHeading(file) ? Match.certain : Match.none
  },
  async read(file, session, options, job) {
    const { analyzers, first } = await survey(file, job)
    const reader = chooseReader(file, session, options, analyzers)
    // Times count from the trigger, and so may be negative.
    const origin = first < 0 || isEpoch(first) ? first : 0
    if (isEpoch(first)) session.startedAtMs = Math.round(first * 1000)
    const others = analyzers.filter(({ name }) => !reader.names.includes(name))
    let [faults, firstFault, latest] = [0, '', 0]
    await forEachRow(file, job, (row, number) => {
      if (others.some(({ name }) => name === row.analyzer)) return
      const timed = Number.isFinite(row.time)
      if (timed) latest = Math.max(latest, row.time - origin)
      const isOurs = reader.names.includes(row.analyzer) && row.kind !== 'other'
      const reason = isOurs ? reader.add({ ...row, time: timed ? latest : NaN }) : 'it is no frame of the analyzer'
      if (reason === null || ++faults > MAX_LISTED_PROBLEMS) return
      const message = `Line ${number}: ${reason}.`
      firstFault ||= message
      reader.source.problem({ time: latest, message })
    })
    session.lastArrival = latest
    reader.finish(latest)
    if (faults > 0) session.warn(`${plural(faults, 'line')} could not be read. ${firstFault}`)
    const readable = analyzers.filter((one) => isI2c(one) || isSerial(one)).map(({ name }) => name)
    session.details = { read: reader.names, readable } satisfies SaleaeDetails
    if (others.length === 0) return
    const leftOut = others.map(({ name, count }) => `${plural(count, 'row')} of "${name}"`).join(', ')
    const remedy = readable.length > reader.names.length ? ' Choose the analyzer (--layout analyzer=NAME).' : ''
    session.warn(`"${reader.names.join('" and "')}" was read. Left out: ${leftOut}.${remedy}`)
  },
} satisfies Importer
