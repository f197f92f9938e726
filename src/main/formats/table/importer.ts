import type { OpenOptions } from '@shared/api/files'
import { TABLE_FORMAT } from '@shared/api/table'
import { UserError } from '@shared/util/errors'
import { MAX_CHANNELS } from '../../recording/session'
import { isOneLine } from '../capture/printed-lines'
import { terminalStamp } from '../capture/terminal-log'
import { markerPath } from '../csv/marker-file'
import { type Importer, type InputFile, Match } from '../format'
import { existingFiles } from '../input-file'
import { headLines, looksLikeText } from '../text-file'
import { guessTable, type TableGuess } from './layout'
import { readTable } from './read-table'
import { settingLines } from './settings'

const MIN_SCORE = 0.3
const LABEL = /(?:^|[\s,;|>])\p{L}[\p{L}\d_]* ?[:=] ?[-+]?\d/u

const guesses = new WeakMap<InputFile, TableGuess>()

/** What a sketch printed, with labels, a monitor's times or boot messages, is for the text decoder. */
function isSerialLog(file: InputFile): boolean {
  const all = headLines(file)
  // PhysioNet's tools put their times in brackets too, under a row of units.
  if (all.slice(0, 3).some((line) => line.includes('hh:mm:ss'))) return false
  const lines = all
    .slice(settingLines(all))
    .filter((line) => /\d/.test(line))
    .slice(-60)
  return lines.filter((line) => LABEL.test(line) || terminalStamp(line) !== null).length > lines.length / 2
}

function isTable({ table, dialect, structure, lines, hasSettings }: TableGuess): boolean {
  const { rows, strayAbove, strayAmong } = structure
  if (dialect.score < MIN_SCORE || !table.columns.some(({ use }) => use === 'channel')) return false
  if (table.header > 0) return rows.length > strayAmong
  // Hundreds of values on one or two lines are one signal, printed with no line ends.
  if (dialect.width > MAX_CHANNELS || (rows.length <= 2 && dialect.width > 32)) return false
  const explained =
    hasSettings ||
    lines.includes('""') ||
    table.statedRate !== null ||
    table.columns.some(({ use }) => use !== 'channel')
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
  companions: (file) => existingFiles([markerPath(file.path)]),
  async read(file, session, options, job) {
    if (options.format?.sheet !== undefined) throw new UserError(`${file.name} is no workbook, so it has no sheets.`)
    await readTable(file, (guesses.get(file) ?? guessTable(file, options.format)).table, session, options.rate, job)
  },
} satisfies Importer
