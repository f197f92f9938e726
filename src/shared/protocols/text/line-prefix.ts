import { readClock, type Stamp } from './stamp'
import { DAY_MS } from '../../util/time'

/** What terminals and logging libraries put in front of the text that a sketch prints. */
export interface LinePrefix {
  /** Where that text starts. */
  readonly end: number
  /** The best time in the prefix: the board's before a terminal's. */
  readonly stamp: Stamp | null
  /** A terminal's time, whether or not it is the best. */
  readonly arrival: Stamp | null
  /** The logger's tag or module. */
  readonly tag: string
  /** The line comes from the chip's boot loader or from its maker's libraries. */
  readonly isSystem: boolean
}

type Part = { end: number } & Partial<Pick<LinePrefix, 'stamp' | 'tag' | 'isSystem'>>
type PartReader = (line: string, at: number, clockCells: boolean) => Part | null

const LEVEL = 'trace|verbose|debug|dbg|info|inf|notice|warning|warn|wrn|error|err|fatal|critical'
const TAG = String.raw`[\p{L}_][\p{L}\d_.\-/]{0,39}`
const sticky = (source: string, flags = ''): RegExp => new RegExp(source, `uy${flags}`)

const ROM_MESSAGE =
  /(?:rst:0x|load[: ]0x[\da-f]{8}|entry 0x|configsip:|clk_drv:|mode:[DQ](?:IO|OUT)|ho \d+ tail|tail \d+$|c(?:hk)?sum 0x|ets [A-Z][a-z]{2} |ESP-ROM:|Saved PC:|SPIWP:|Backtrace:|\*{3,} (?:Booting|Using) )/y
const ESP_SYSTEM_TAG =
  /^(?:boot(?:\..*)?|esp_image|cpu_start|heap_init|spi_flash|app_init|app_start|efuse_init|main_task|sleep(?:_gpio)?|gpio|wifi(?:_init)?|phy(?:_init)?|pp|net80211|coexist|esp_psram|esp_netif_\w+|system_api|task_wdt|BLE_INIT|BTDM_INIT)$/
const RTT_TERMINAL = / ?\d\d?>(?: |$)|(?:uart|rtt):~\$ /y
const ESP_LEVEL = /[EWIDV] \(/y
const ESP_TAG = /\) (?:([^:=]{1,32}?): ?)?/y
const TICK = /(\d{1,15})(?=\))/y
const ARDUINO_ESP32 = /(?:\[ *(\d+)\])?\[[EWIDVC]\]\[([^\]:]{1,64})(?::\d+)?\](?::| ([\w~]+)\(\):)? ?/y
const BRACKETED_NUMBER =
  /\[ *(\d{1,15}(?:\.\d+)?)(?: ?(s|ms|us|µs))?( +\d+\.\d+)?\]:? *(?![ \t,;]*(?:\[ *-?[\d.]+ *\]|$))(?![,; ])/y
const NUMBER_BEFORE_LEVEL = sticky(String.raw`(\d{1,15}(?:\.\d+)?) +(?=\[?(?:${LEVEL.toUpperCase()})\b\]? +\S)`)
const SOURCE_LINE = /(?:\[[\w./-]+\.(?:c|cpp|h|ino|py|rs):\d+\]|[\w./-]+\.(?:c|cpp|h|ino|py|rs):\d+:) */y
const PARTICLE = sticky(String.raw`(\d{10}) \[(${TAG})\] (?:${LEVEL}): `, 'i')
const ANGLED_LEVEL = sticky(String.raw`<(?:${LEVEL})> +(?:(${TAG}): ?)?`, 'i')
const BRACKETED_LEVEL = sticky(String.raw`\[ *(?:${LEVEL}|[EWIDV](?=\] *[^\d\s-])) *\][ :]*(?:- )?`, 'i')
const LEVEL_WORD = sticky(
  String.raw`(?:${LEVEL}|[EWID](?=: [^\d]+[:=])) *:(?:root:|__main__:)? *(?=[^\d\s.+-])(?!nan|inf\b)`,
  'i',
)
const LEVEL_AFTER_STAMP = sticky(String.raw`(?:(${TAG}) - )?(?:${LEVEL.toUpperCase()})(?: +- | *: +| +)`)
const BRACKETED_TAG = sticky(String.raw`\[(?!nan\]|inf\])(${TAG}(?: ${TAG})?)\][ :]*(?:- )?(?=\S)`)
const TERMINAL_ARROW = / (?:->|>>?|[<-]?-)(?: |$)| ->/y
const CELL_END = /(?:[ \t]*[,;|\t][ \t]*|: +| +)(?=\S)/y
const ELAPSED_DAYS = /(\d{1,3}) (?=\d\d:)/y
// A quick test that rules out most lines.
const MAY_BE_PREFIX = /[^-+\d]|\d+(?:[-/:>_T]|\.\d+\.|(?:\.\d+)? +[[A-Z])/y
const MAX_PARTS = 8

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

function byPattern(pattern: RegExp, facts: (match: RegExpExecArray) => Omit<Part, 'end'> = () => ({})): PartReader {
  return (line, at) => {
    const match = matchAt(pattern, line, at)
    return match && Object.assign(facts(match), { end: at + match[0].length })
  }
}

const tick = (milliseconds: string | undefined): Stamp | null =>
  milliseconds === undefined ? null : { kind: 'tick', value: Number(milliseconds) }

/** `I (300) tag: `, with milliseconds or a time of day. */
const espIdf: PartReader = (line, start) => {
  if (!matchAt(ESP_LEVEL, line, start)) return null
  const at = start + 3
  const digits = matchAt(TICK, line, at)?.[0]
  const time = digits ? { stamp: tick(digits), end: at + digits.length } : readClock(line, at, 'tick')
  const rest = time && matchAt(ESP_TAG, line, time.end)
  if (!rest) return null
  const tag = rest[1] ?? ''
  return { stamp: time.stamp, tag, isSystem: ESP_SYSTEM_TAG.test(tag), end: time.end + rest[0].length }
}

/** Tera Term, minicom and tio put the time of arrival in brackets. Before a level, it is Zephyr's or nRF's uptime. */
const bracketedClock: PartReader = (line, start) => {
  if (line[start] !== '[') return null
  const days = matchAt(ELAPSED_DAYS, line, start + 1)
  const clock = readClock(line, start + 1 + (days?.[0].length ?? 0), 'arrival')
  if (!clock || line[clock.end] !== ']') return null
  const end = clock.end + (matchAt(/\][:,;]?[ \t]*(?:[->]{1,2} )?/y, line, clock.end)?.[0].length ?? 1)
  const { stamp } = clock
  if (days) return { stamp: { kind: 'arrival', value: Number(days[1]) * DAY_MS + stamp.value }, end }
  const isUptime = /\.\d{3},\d{3}$/.test(line.slice(start, clock.end))
  if (isUptime) Object.assign(stamp, { kind: 'tick', ofDay: stamp.day !== undefined })
  return { stamp, end }
}

/** The Arduino monitor's `->` and PlatformIO's `>` follow a time of arrival. With no arrow, the time is a first cell. */
const bareClock: PartReader = (line, start, clockCells) => {
  const clock = readClock(line, start, 'cell')
  if (!clock) return null
  const arrow = matchAt(TERMINAL_ARROW, line, clock.end)
  if (arrow) return { stamp: Object.assign(clock.stamp, { kind: 'arrival' }), end: clock.end + arrow[0].length }
  const separator = clockCells ? matchAt(CELL_END, line, clock.end) : null
  return separator && { stamp: clock.stamp, end: clock.end + separator[0].length }
}

function bracketedNumber([, number, unit, sinceLast]: RegExpExecArray): Omit<Part, 'end'> {
  if (!unit && !number.includes('.')) return { stamp: { kind: 'count', value: Number(number) } }
  const power = unit === 'ms' ? 0 : !unit || unit === 's' ? 3 : -3
  return { stamp: { kind: sinceLast ? 'arrival' : 'tick', value: Number(`${number}e${power}`) } }
}

const numberBeforeLevel = byPattern(NUMBER_BEFORE_LEVEL, bracketedNumber)
const levelAfterStamp = byPattern(LEVEL_AFTER_STAMP, (match) => ({ tag: match[1] }))
const PARTS: readonly PartReader[] = [
  bareClock,
  bracketedClock,
  espIdf,
  byPattern(ARDUINO_ESP32, (match) => ({ stamp: tick(match[1]), isSystem: match[2].startsWith('esp32-hal') })),
  byPattern(BRACKETED_NUMBER, bracketedNumber),
  byPattern(ANGLED_LEVEL, (match) => ({ tag: match[1] })),
  byPattern(PARTICLE, (match) => ({ stamp: tick(match[1]), tag: match[2] })),
  (line, at, clockCells) => (clockCells ? numberBeforeLevel(line, at, clockCells) : null),
  byPattern(SOURCE_LINE),
  byPattern(RTT_TERMINAL),
  byPattern(BRACKETED_LEVEL),
  byPattern(LEVEL_WORD),
  byPattern(BRACKETED_TAG, (match) => ({ tag: match[1] })),
  (line, at, clockCells) => (at > 0 ? levelAfterStamp(line, at, clockCells) : null),
]

const STAMP_RANKS: readonly (Stamp['kind'] | undefined)[] = [undefined, 'arrival', 'cell', 'count', 'tick']

function partAt(line: string, at: number, clockCells: boolean): Part | null {
  if (!matchAt(MAY_BE_PREFIX, line, at)) return null
  for (const read of PARTS) {
    const part = read(line, at, clockCells)
    if (part) return part
  }
  return null
}

/** Prefixes stack: a terminal's time, an RTT channel, then the logger's own. `clockCells` allows a time with no mark. */
export function readPrefix(line: string, clockCells = true): LinePrefix {
  let [end, tag, isSystem] = [0, '', false]
  let stamp: Stamp | null = null
  let arrival: Stamp | null = null
  for (let count = 0, part; count < MAX_PARTS && (part = partAt(line, end, clockCells)); count++) {
    if (part.stamp?.kind === 'arrival') arrival ??= part.stamp
    if (part.stamp && STAMP_RANKS.indexOf(part.stamp.kind) > STAMP_RANKS.indexOf(stamp?.kind)) stamp = part.stamp
    end = part.end
    tag = part.tag?.trim() || tag
    isSystem ||= part.isSystem ?? false
  }
  isSystem ||= matchAt(ROM_MESSAGE, line, line[end] === ' ' ? end + 1 : end) !== null
  return { end, stamp, arrival, tag, isSystem }
}
