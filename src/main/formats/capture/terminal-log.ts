import { readPrefix } from '@shared/protocols/text/line-prefix'

/** The time that a terminal put before a line, in seconds, and the line itself. */
export function terminalStamp(line: string): [seconds: number, rest: string] | null {
  const { arrival, end } = readPrefix(line)
  return arrival && /^[^,;\t]/.test(line.slice(end)) && !/\][,;\t]$/.test(line.slice(0, end))
    ? [arrival.value / 1000, line.slice(end)]
    : null
}
