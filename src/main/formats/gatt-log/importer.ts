import { HEALTH_PROFILES } from '@shared/protocols/gatt/health/profiles'
import { messageOf, UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import { type Importer, type InputFile, Match } from '../format'
import { addLoggedSource } from '../logged-source'
import { forEachLine, headLines, looksLikeText } from '../text-file'
import { LogClock } from './log-clock'
import { type GattLine, readGattLine } from './log-line'

const MAX_LINE_CHARACTERS = 4096
const SAMPLED_LINES = 50
const HEADING = /^\D*\b(uuid|characteristic)\b\D*$/i
const HEADING_UNIT = /(?<![a-z])(ms|millis|s|sec|seconds)(?![a-z])/i

/** The line's value, or why it has none. */
function readLine(line: string): GattLine | string | null {
  try {
    return readGattLine(line)
  } catch (error) {
    return messageOf(error)
  }
}

const readHead = (file: InputFile, count = Infinity): (GattLine | string)[] =>
  headLines(file)
    .slice(0, count)
    .flatMap((line) => readLine(line.slice(0, MAX_LINE_CHARACTERS)) ?? [])

/** Nearly every line must be a value, and some of a health characteristic: any table of numbers is valid hex. */
function looksLikeLog(file: InputFile): boolean {
  const lines = readHead(file, SAMPLED_LINES)
  const values = lines.filter((line) => typeof line !== 'string')
  const known = values.filter(({ uuid }) => HEALTH_PROFILES.has(uuid))
  return values.length >= lines.length / 2 && known.length > values.length / 4
}

/** A characteristic's UUID and its value in hex on each line, with or without a time. */
export default {
  id: 'gatt-log',
  detect(file, { device }) {
    if ((device ?? 'gatt') !== 'gatt' || !looksLikeText(file.head)) return Match.none
    return device || looksLikeLog(file) ? Match.likely : Match.none
  },
  async read(file, session, options, job) {
    const source = addLoggedSource(session, file, 'gatt', options)
    const clock = readHead(file).some((line) => typeof line !== 'string' && line.stamp) ? new LogClock() : null
    let [values, skipped, firstFault, time] = [0, 0, '', clock ? 0 : NaN]

    const skip = (number: number, cause: string): void => {
      const message = `Line ${number}: ${cause}`
      if (skipped++ === 0) firstFault = message
      // It may have held RR intervals, so those around it must not be taken as neighbours.
      source.interrupt(time)
      source.problem({ time, message })
    }
    const visit = (text: string, number: number): void => {
      const line = readLine(text)
      if (line === null) return
      if (typeof line === 'string') {
        if (!HEADING.test(text)) return skip(number, line)
        const unit = HEADING_UNIT.exec(text)?.[1]
        if (clock && unit) clock.unit = /^m/i.test(unit) ? 'ms' : 's'
        return
      }
      if (!clock && line.stamp) session.warn('The log starts without times, so its later times are not used.')
      const placed = clock ? clock.timeOf(line.stamp, number) : NaN
      if (placed === null) return skip(number, 'Its time is of another kind than the first line’s.')
      time = placed
      values++
      session.apply({ kind: 'bytes', sourceId: source.id, time, direction: 'rx', port: line.uuid, bytes: line.bytes })
    }
    await forEachLine(file, job, visit, MAX_LINE_CHARACTERS)
    if (values === 0)
      throw new UserError(`${file.name} holds no GATT value. Lines should look like "2a37 00 48". ${firstFault}`.trim())
    if (skipped > 0) session.warn(`Skipped ${plural(skipped, 'line')}. ${firstFault}`)
    for (const warning of clock?.warnings ?? []) session.warn(warning)
  },
} satisfies Importer
