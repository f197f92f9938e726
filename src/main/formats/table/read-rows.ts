import { UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import type { Source } from '../../recording/source'
import type { Job } from '../../system/job'
import type { InputFile } from '../format'
import { MAX_LINE_CHARACTERS, readUtf8 } from '../text-file'
import { cleanLine, isComment, type Row, RowJoiner } from '../cells/cells'
import type { Table } from './layout'
import type { LeftOut } from './left-out'
import { isLoss, RowParser } from './row-parser'
import { BUFFERED_ROWS, RowBuffer, RowScanner } from './row-scanner'

const [LF, CR] = [10, 13]
const MAX_LISTED_PROBLEMS = 10_000

class RowReader {
  private readonly parser: RowParser
  private readonly block: RowBuffer
  private readonly scanner: RowScanner
  private readonly joiner: RowJoiner
  /** The lines read so far. */
  lines = 0
  private rows = 0
  /** Rows of empty cells since the last values. They are lost samples, unless a spreadsheet left them at the end. */
  private emptyRows = 0
  private firstEmptyRow = 0
  private emptyMeansLost = false
  /** Lines with nothing at all: since the last values, and before them. */
  private blankLines = { pending: 0, among: 0, first: 0 }
  private faults = 0
  private firstFault = ''

  constructor(
    private readonly table: Table,
    private readonly source: Source,
    private readonly leftOut: LeftOut,
    private readonly take: (block: RowBuffer) => void,
  ) {
    this.parser = new RowParser(table, leftOut)
    this.block = new RowBuffer(this.parser.width)
    this.scanner = new RowScanner(table, this.block)
    this.joiner = new RowJoiner(table, (row) => this.readRow(row))
  }

  /** `bytes` holds whole lines. */
  read(bytes: Buffer): void {
    const { block } = this
    const plain = this.table.columns.slice(0, block.width).every(({ clock, holds }) => !clock && holds !== 'units')
    for (let at = 0; at < bytes.length;) {
      if (plain && this.lines >= this.table.start - 1 && this.joiner.idle && this.emptyRows === 0) {
        const before = block.rows
        at = this.scanner.scan(bytes, at)
        this.lines += block.rows - before
        const scanned = block.rows !== before
        if (scanned) this.countBlankLines()
        if (block.rows === BUFFERED_ROWS) this.flush()
        if (scanned || at === bytes.length) continue
      }
      let end = at
      while (bytes[end] !== LF && bytes[end] !== CR) end++
      if (++this.lines >= this.table.start)
        this.joiner.add({ number: this.lines, text: cleanLine(bytes.toString('utf8', at, end)) })
      at = bytes[end] === CR && bytes[end + 1] === LF ? end + 2 : end + 1
    }
  }

  finish(): void {
    this.joiner.flush()
    // This program's export of untimed samples has an empty time column, so there every row counts.
    if (this.emptyMeansLost || this.table.columns[0].name === 'time_s') this.addEmptyRows()
    this.flush()
    if (this.emptyRows > 0) this.leftOut.line('empty row', this.firstEmptyRow, this.emptyRows)
    const { among, first } = this.blankLines
    if (among > 0) this.leftOut.line('blank line', first, among)
    // A spreadsheet saves an empty cell of a single column as a blank line. Blank lines between all rows are only
    // spacing.
    if (among > 0 && among < this.rows / 2 && this.table.columns.length === 1)
      this.source.warn(
        `${plural(among, 'blank line')} among the values, from line ${first}, left out. If each is a lost sample, write NaN there.`,
      )
    if (this.faults > 0)
      this.source.warn(`${plural(this.faults, 'line')} could not be read in full. ${this.firstFault}`)
  }

  private readRow({ number, text }: Row): void {
    const { values, fault } = this.parser.parse(text)
    if (fault !== undefined && ++this.faults <= MAX_LISTED_PROBLEMS) {
      const message = `Line ${number}: ${fault}.`
      this.firstFault ||= message
      this.source.problem({ time: NaN, message })
    }
    if (values === 'empty') {
      if (this.table.columns.some(({ use }) => use === 'time' || use === 'counter'))
        return this.leftOut.line('empty row', number)
      if (this.emptyRows++ === 0) this.firstEmptyRow = number
      this.emptyMeansLost ||= text.includes('"') && !this.table.sheet
    } else if (!values) {
      if (isComment(text)) this.leftOut.line('comment', number)
      else if (fault === undefined && this.rows + this.block.rows > 0 && this.blankLines.pending++ === 0)
        this.blankLines.first ||= number
    } else if (!(fault !== undefined && this.rows + this.block.rows === 0 && values.every(Number.isNaN))) {
      this.emptyMeansLost ||= this.emptyRows > 0 && this.rows + this.block.rows > 0
      this.countBlankLines()
      this.addEmptyRows()
      this.add(values)
    }
  }

  private countBlankLines(): void {
    this.blankLines.among += this.blankLines.pending
    this.blankLines.pending = 0
  }

  private addEmptyRows(): void {
    for (; this.emptyRows > 0; this.emptyRows--) this.add([])
  }

  private add(values: readonly number[]): void {
    const { block } = this
    for (let column = 0; column < block.width; column++)
      block.values[column * BUFFERED_ROWS + block.rows] = values[column] ?? NaN
    if (++block.rows === BUFFERED_ROWS) this.flush()
  }

  private flush(): void {
    // The fast path takes a number in any column.
    this.table.columns.slice(0, this.block.width).forEach((column, at) => {
      const numbers = isLoss(column) ? this.block.column(at).filter(Number.isFinite) : []
      if (numbers.length > 0) this.leftOut.cell(at, String(numbers[0]), numbers.length)
    })
    this.take(this.block)
    this.rows += this.block.rows
    this.block.rows = 0
  }
}

/** Streams a table's rows to `take`. The lines that cannot be read go to `source`, and all else to `leftOut`. */
export async function readRows(
  file: InputFile,
  table: Table,
  source: Source,
  leftOut: LeftOut,
  job: Job,
  take: (block: RowBuffer) => void,
): Promise<void> {
  const reader = new RowReader(table, source, leftOut, take)
  let buffer = Buffer.allocUnsafe(0)
  let held = 0
  for await (const piece of readUtf8(file, job, table.encoding)) {
    const length = held + piece.length
    if (length > buffer.length) buffer = Buffer.concat([buffer.subarray(0, held)], 2 * length)
    buffer.set(piece, held)
    // A CR at the very end may be half of a CR LF.
    let end = buffer[length - 1] === CR ? length - 1 : length
    while (end > 0 && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--
    reader.read(buffer.subarray(0, end))
    held = buffer.copy(buffer, 0, end, length)
    if (held > MAX_LINE_CHARACTERS)
      throw new UserError(
        `${file.name}, line ${reader.lines + 1}: longer than the limit of ${MAX_LINE_CHARACTERS} characters.`,
      )
  }
  if (held > 0) reader.read(Buffer.concat([buffer.subarray(0, held), Buffer.of(LF)]))
  reader.finish()
}
