import { splitMonitorPrefix } from '@shared/protocols/text/line-grammar'
import { parseClock } from '../table/clock'

/** The line that PuTTY puts at the start of each session's log. */
export const isTerminalHeader = (line: string): boolean => /^=~=~.*PuTTY log/.test(line)

/** The time that a terminal put before a line, in seconds, and the line itself. Tera Term's is in brackets. */
export function terminalStamp(line: string): [seconds: number, rest: string] | null {
  const [stamp, rest] = splitMonitorPrefix(line)
  if (stamp !== null) return [stamp, rest]
  const bracket = /^\[(?:(\d+) (?=\d\d:))?([^\]]{5,40})\] ?/.exec(line)
  const seconds = bracket ? parseClock(bracket[2]) + Number(bracket[1] ?? 0) * 86_400 : NaN
  return bracket && Number.isFinite(seconds) ? [seconds, line.slice(bracket[0].length)] : null
}

/** A line as the Arduino monitor would have saved it, which is the form that the text decoder knows. */
export function asMonitorLine(line: string): string {
  if (isTerminalHeader(line)) return ''
  const stamped = terminalStamp(line)
  if (!stamped) return line
  return `${new Date(Math.round(stamped[0] * 1000)).toISOString().slice(11, 23)} -> ${stamped[1]}`
}
