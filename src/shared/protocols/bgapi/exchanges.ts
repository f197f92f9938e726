import { formatDuration } from '../../util/format'
import { CommandStream } from './command-stream'
import type { Finding } from './findings'
import type { Owner } from './handles'
import type { Said } from './messages'
import { ResponsesAhead } from './responses-ahead'

/** What is kept of a command, to match and describe its response. */
export interface Request {
  /** Device, class and id. */
  readonly key: number
  readonly name: string
  /** Its name in a sentence. */
  readonly label: string
  /** Only for a command that changes the state. */
  readonly said: Said | null
  readonly owner: Owner
  readonly handle: number | undefined
  readonly time: number
}

export interface Exchange extends Request {
  readonly number: number
  /** Its response may have been damaged, or have reached a tap ahead of it. */
  doubt: 'damaged' | 'overtaken' | null
  /** If it was overtaken: how soon another response must come to be taken for its own instead. */
  readonly patience: number
  /** Its silence has been reported or explained. A late response is still paired with it. */
  needsNoResponse: boolean
  /** The unanswered command before it, until that has been reported. */
  behind: Exchange | null
}

export interface ExchangeOptions {
  readonly timeoutSeconds: number
  /** How far the two directions' times may be apart. Order is not trusted within it. */
  readonly skewSeconds: number
  readonly report: (finding: Finding) => void
  readonly missed: (name: string) => void
}

const MAX_WAITING = 256
// A command that is repeated after this long was given up by its host.
const RETRY_SECONDS = 0.1
// After a stall of this computer, a tap's two ports hand over their backlogs in either order, within about this long.
const BACKLOG_SECONDS = 0.25
// Hosts that stream with these often never wait for the response. That is one finding, not one for each packet.
const STREAMED: readonly string[] = [
  'attributes_send',
  'attclient_write_command',
  'gatt_server_send_notification',
  'gatt_server_notify_all',
  'gatt_write_characteristic_value_without_response',
  'unknown',
]

const FIRST: readonly number[] = [0]

const isOpen = ({ doubt, needsNoResponse }: Exchange): boolean => !doubt && !needsNoResponse

/** Pairs commands with responses. The module answers in order, whether or not the host waits. */
export class Exchanges {
  /** The last exchange's number. */
  count = 0
  /** The exchange of the last response, which on a tap need not have a command yet. */
  answered: number | undefined
  /** Whether the last response is so surely its command's that a latency may be given. */
  isSure = true
  private waiting: Exchange[] = []
  private readonly reportedOverlaps = new Set<string>()
  /** Responses that a tap may have delivered ahead of their commands. */
  private readonly early = new ResponsesAhead()
  /** Responses that have no command yet. */
  private readonly spare = new ResponsesAhead()
  /** Commands whose response may yet come, as from the backlog of a tap's other port. */
  private doubted: { exchange: Exchange; circumstance: string; since: number }[] = []
  /** Of the commands that their host has sent in quick succession, without waiting. */
  private readonly hurried = new Set<number>()
  private stream = new CommandStream(-1)
  /** A command or a response may have been lost, and since then no response has left the queue empty. */
  private hasDamage = false
  /** Likewise, a response has had to be given to one of several commands by a guess. */
  private hasGuessed = false
  /** Until this time, a response may belong to a command that was never read. */
  private deafUntil = NaN

  constructor(private readonly options: ExchangeOptions) {}

  awaits(key: number): boolean {
    return this.waiting.some((exchange) => exchange.key === key)
  }

  /** `answerable` is false for a command that has no response, and where responses are not captured. */
  command(request: Request, answerable: boolean): Exchange {
    const { key, name, label, said, handle, owner, time } = request
    const { waiting, options } = this
    const last = waiting.length > 0 ? waiting[waiting.length - 1] : null
    if (last?.key === key) this.judgeRepeat(last, time)
    const behind = last && (isOpen(last) ? last : (waiting.findLast(isOpen) ?? null))
    // Where order can be trusted, a response is read first only if damage held its command back.
    const spare = this.spare.claim(key, time, options.skewSeconds > 0 ? options.timeoutSeconds : -Number.MIN_VALUE)
    const early = this.early.claim(key, time, options.skewSeconds)
    const doubt = (early ?? spare) ? 'overtaken' : null
    const lead = spare ? time - spare.time : 0
    const patience = Math.max(options.skewSeconds, lead)
    const number = (lead <= BACKLOG_SECONDS ? spare?.number : undefined) ?? ++this.count
    const needsNoResponse = doubt !== null
    const exchange: Exchange = {
      key,
      name,
      label,
      said,
      handle,
      owner,
      time,
      number,
      doubt,
      patience,
      needsNoResponse,
      behind,
    }
    if (options.skewSeconds === 0) this.reportOverlap(exchange)
    if (spare && (spare.time > time || (spare.isAhead && lead <= BACKLOG_SECONDS))) return exchange
    if (answerable && waiting.push(exchange) > MAX_WAITING) this.drop(1, 'among too many others')
    return exchange
  }

  /** The command that this response answers, if it was seen. Some responses repeat their command's `handle`. */
  response(key: number, label: string, time: number, handle?: number): Exchange | null {
    const { skewSeconds } = this.options
    if (skewSeconds > 0) this.forgetOvertaken(time)
    const at = this.answeredBy(key, time, handle)
    const exchange = at < 0 ? null : this.waiting[at]
    this.answered = exchange?.number
    const isLate = this.doubted.length > 0 && this.clearDoubt(key, exchange)
    if (!exchange && !isLate) this.keepSpare(key, time)
    if (skewSeconds > 0 && (!exchange || exchange.doubt === 'overtaken')) this.early.add({ key, time })
    if (!exchange) return null
    if (at > 0)
      this.drop(at, `although ${exchange.name === 'unknown' ? 'a later command' : `the later ${label}`} got one`)
    this.waiting.shift()
    this.isSure = !this.hasGuessed || this.stream.isUsual(time - exchange.time)
    if (this.waiting.length === 0) this.hasDamage = this.hasGuessed = false
    return exchange
  }

  /** Time has reached this point. */
  expire(time: number): void {
    const { timeoutSeconds, skewSeconds } = this.options
    if (Number.isNaN(this.deafUntil)) this.deafUntil = time + BACKLOG_SECONDS
    if (skewSeconds > 0) this.checkOverlaps(time)
    if (this.doubted.length > 0) this.settle(time)
    for (const exchange of this.waiting) {
      if (!(time - exchange.time > timeoutSeconds)) return
      if (!exchange.needsNoResponse) this.reportMissing(exchange, `within ${formatDuration(timeoutSeconds)}`, time)
    }
  }

  /** Reports the commands whose response has not turned up by this time; with none, all that are in doubt. */
  settle(time = Infinity): void {
    for (const doubt of this.doubted) if (Number.isNaN(doubt.since) && time < Infinity) doubt.since = time
    while (this.doubted.length > 0 && !(time - this.doubted[0].since <= BACKLOG_SECONDS)) {
      const [{ exchange, circumstance }] = this.doubted.splice(0, 1)
      this.tellMissing(exchange, circumstance)
    }
  }

  /** Bytes from the module could not be read, and a response may have been among them. */
  noteDamage(): void {
    const oldest = this.waiting.find(isOpen)
    if (oldest) oldest.doubt = 'damaged'
    this.hasDamage = true
  }

  /** Bytes from the host could not be read, and a command may have been among them. */
  noteDamagedCommand(time: number): void {
    this.hasDamage = true
    this.deafUntil = time + this.options.timeoutSeconds
  }

  /** The module says that it dropped a command: the oldest, since it works in order. */
  waiveOldestResponse(): Exchange | undefined {
    const oldest = this.waiting.find(({ needsNoResponse }) => !needsNoResponse)
    if (oldest) oldest.needsNoResponse = true
    return oldest
  }

  /** No response can come any more. With no `circumstance`, that is nobody's fault. */
  abandon(circumstance: string | null): void {
    if (circumstance) this.drop(this.waiting.length, circumstance)
    this.waiting = []
    this.hasDamage = this.hasGuessed = false
    if (!circumstance) this.deafUntil = NaN
    this.settle()
  }

  /** A host that waits for its responses repeats a command only when it has given up. One that streams just goes on. */
  private judgeRepeat(last: Exchange, time: number): void {
    if (time - last.time > RETRY_SECONDS + this.options.skewSeconds) {
      if (!this.hurried.has(last.key)) last.doubt ??= 'damaged'
    } else if (isOpen(last) && STREAMED.includes(last.name)) this.hurried.add(last.key)
  }

  /** Whether a doubted response has come after all: to `answered`, or with no command left for it. */
  private clearDoubt(key: number, answered: Exchange | null): boolean {
    const index = this.doubted.findIndex(({ exchange }) => (answered ? exchange === answered : exchange.key === key))
    if (index >= 0) this.answered = this.doubted.splice(index, 1)[0].exchange.number
    return index >= 0
  }

  private forgetOvertaken(time: number): void {
    this.checkOverlaps(time)
    const isStale = (exchange: Exchange): boolean =>
      exchange.doubt === 'overtaken' && !(time - exchange.time <= exchange.patience)
    if (this.waiting.some(isStale)) this.waiting = this.waiting.filter((exchange) => !isStale(exchange))
  }

  /** For a response that no waiting command asked for. It may be a waiting one's own, with its header damaged. */
  private keepSpare(key: number, time: number): void {
    if (this.options.skewSeconds > 0) this.answered = ++this.count
    else if (this.waiting.length === 1) this.noteDamage()
    else this.hasDamage ||= this.waiting.length > 1
    this.spare.add({ key, time, number: this.answered, isAhead: time > this.deafUntil })
  }

  /** Where in `waiting` the command of this response is, or -1. */
  private answeredBy(key: number, time: number, handle: number | undefined): number {
    const { waiting } = this
    const isOnlyOne = waiting.length === 1 && waiting[0].key === key
    let places = isOnlyOne ? FIRST : waiting.flatMap((exchange, at) => (exchange.key === key ? [at] : []))
    if (places.length === 0) return -1
    if (this.stream.key !== key) this.stream = new CommandStream(key)
    if (places.length === 1) {
      // Among other commands it marks the place, so a host that never lets the queue run empty is in step again.
      if (waiting.length > 1) this.hasDamage = this.hasGuessed = false
      if (!this.hasGuessed && isOpen(waiting[places[0]])) this.stream.notePrompt(time - waiting[places[0]].time)
      return places[0]
    }
    const named = handle === undefined ? [] : places.filter((at) => waiting[at].handle === handle)
    if (named.length === 1) return named[0]
    if (named.length > 1) places = named
    return this.chooseAmong(places, time)
  }

  /** Of equal commands: the oldest that is open, else the oldest that was overtaken, else the latest. */
  private chooseAmong(places: readonly number[], time: number): number {
    const { waiting, stream } = this
    const [first, second] = places.map((at) => waiting[at])
    const areAlone = waiting.length === 2 && isOpen(first) && isOpen(second)
    if (areAlone && stream.pointsToLater(time - first.time, time - second.time)) {
      this.doubt(first, 'in its usual time, although the next one did', time)
      return places[1]
    }
    const candidates = stream.isShifted(this.count, time - second.time) ? places.slice(1) : places
    const chosen =
      candidates.find((at) => isOpen(waiting[at])) ??
      candidates.find((at) => waiting[at].doubt === 'overtaken') ??
      candidates[candidates.length - 1]
    this.hasGuessed ||= stream.hasUsualLatency
      ? this.hasDamage || chosen !== places[0]
      : this.hasDamage && places.filter((at) => isOpen(waiting[at])).length > 1
    return chosen
  }

  private checkOverlaps(time: number): void {
    for (const exchange of this.waiting) {
      if (!exchange.behind || time - exchange.time <= this.options.skewSeconds) continue
      if (this.waiting.includes(exchange.behind)) this.reportOverlap(exchange)
      exchange.behind = null
    }
  }

  private reportOverlap(exchange: Exchange): void {
    const { name, label, behind } = exchange
    exchange.behind = null
    if (!behind) return
    const streamedCommand = STREAMED.find((streamed) => streamed === name || streamed === behind.name)
    if (streamedCommand && this.reportedOverlaps.has(streamedCommand)) return
    if (streamedCommand) this.reportedOverlaps.add(streamedCommand)
    const once = streamedCommand
      ? ` Further overlaps with ${streamedCommand === 'unknown' ? 'unknown commands' : streamedCommand} are not listed.`
      : ''
    const message = `${label} was sent before ${behind.label.replace(/^The /, 'the ')} was answered. A host should wait for each response.${once}`
    this.options.report({ code: 'early-command', mild: true, message, exchange: exchange.number })
  }

  private drop(count: number, circumstance: string): void {
    for (const exchange of this.waiting.splice(0, count)) this.reportMissing(exchange, circumstance)
  }

  private reportMissing(exchange: Exchange, circumstance: string, since = NaN): void {
    if (exchange.needsNoResponse) return
    if (this.options.skewSeconds > 0) return this.doubt(exchange, circumstance, since)
    exchange.needsNoResponse = true
    this.tellMissing(exchange, circumstance)
  }

  /** Reports it only if no response turns up for it shortly. */
  private doubt(exchange: Exchange, circumstance: string, since: number): void {
    exchange.needsNoResponse = true
    this.doubted.push({ exchange, circumstance, since })
  }

  private tellMissing(exchange: Exchange, circumstance: string): void {
    const message = `${exchange.label} got no response ${circumstance}.`
    this.options.missed(exchange.name)
    this.options.report({ code: 'missing-response', message, exchange: exchange.number })
  }
}
