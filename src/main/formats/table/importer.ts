import type { OpenOptions } from '@shared/api/files'
import { TABLE_FORMAT } from '@shared/api/table'
import { UserError } from '@shared/util/errors'
import { MAX_CHANNELS } from '../../recording/session'
import { isOneLine } from '../capture/printed-lines'
import { terminalStamp } from '../capture/terminal-log'
import { type Importer, type InputFile, Match } from '../format'
import { headLines, looksLikeText } from '../text-file'
import { guessTable, type TableGuess } from './layout'
import { TableImport } from './read-table'

const MIN_SCORE = 0.3
const LABEL = /(?:^|[\s,;|>])\p{L}[\p{L}\d_]* ?[:=] ?[-+]?\d/u

const guesses = new WeakMap<InputFile, TableGuess>()

/** What a sketch printed, with labels, a monitor's times or boot messages, is for the text decoder. */
function isSerialLog(file: InputFile): boolean {
  const lines = headLines(file)
    .filter((line) => /\d/.test(line))
    .slice(-60)
  return lines.filter((line) => LABEL.test(line) || terminalStamp(line) !== null).length > lines.length / 2
}

function isTable({ table, dialect, structure }: TableGuess): boolean {
  const { rows, strayAbove, strayAmong } = structure
  if (dialect.score < MIN_SCORE || !table.columns.some(({ use }) => use === 'channel')) return false
  if (table.header > 0) return rows.length > strayAmong
  // Hundreds of values on one or two lines are one signal, printed with no line ends.
  if (dialect.width > MAX_CHANNELS || (rows.length <= 2 && dialect.width > 32)) return false
  const explained = table.statedRate !== null || table.columns.some(({ use }) => use !== 'channel')
  return explained || table.decimal === 'comma' ? rows.length > strayAmong : strayAbove + strayAmong === 0
}

const isCorrected = ({ format }: OpenOptions): boolean => Object.keys(format ?? {}).length > 0

export default {
  id: TABLE_FORMAT,
  detect(file, options) {
    if (options.device !== undefined || !looksLikeText(file.head)) return Match.none
    if (isCorrected(options)) return Match.plausible
    if (isOneLine(headLines(file)) || isSerialLog(file)) return Match.none
    const guess = guessTable(file)
    guesses.set(file, guess)
    return isTable(guess) ? Match.plausible : Match.none
  },
  async read(file, session, options, job) {
    const { table } = guesses.get(file) ?? guessTable(file, options.format)
    const channels = table.columns.filter(({ use }) => use === 'channel').length
    if (channels === 0) throw new UserError(`${file.name} has no column of numbers when it is read with this layout.`)
    if (table.columns.length > MAX_CHANNELS + 1)
      throw new UserError(`${file.name} has ${table.columns.length} columns; the limit is ${MAX_CHANNELS} and a time.`)
    await new TableImport(file, table, session, options.rate, job).run()
  },
} satisfies Importer
