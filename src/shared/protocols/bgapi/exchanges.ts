import { formatDuration } from '../../util/format'
import type { Finding } from './findings'
import type { Message } from './messages'

/** What is kept of a command, to match and describe its response. */
export interface Request {
  /** Class and id. */
  readonly key: number
  readonly name: string
  readonly message: Message | null
  readonly handle: number | undefined
  readonly time: number
}

export interface Exchange extends Request {
  readonly number: number
  /** Its response may have been damaged, or have reached a tap ahead of it. */
  doubt: 'damaged' | 'overtaken' | null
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
// One lost response in a stream of equal commands leaves every later one paired with its predecessor. When a host
// that used to be answered at once stays behind for this many responses, that is taken to have happened.
const SHIFTED_RUN = 32
const PROMPT_RESPONSES = 4
// Hosts that stream with these often never wait for the response. That is one finding, not one for each packet.
const STREAMED: readonly string[] = ['attributes_send', 'attclient_write_command']

/** Pairs commands with responses. The module answers in order, whether or not the host waits. */
export class Exchanges {
  private waiting: Exchange[] = []
  private count = 0
  private readonly reportedOverlaps = new Set<string>()
  /** Responses that a tap may have delivered ahead of their commands. */
  private early: { key: number; time: number }[] = []
  private readonly stream = { key: -1, prompt: 0, lagging: 0 }

  constructor(private readonly options: ExchangeOptions) {}

  awaits(key: number): boolean {
    return this.waiting.some((exchange) => exchange.key === key)
  }

  /** `answerable` is false for a command that has no response, and where responses are not captured. */
  command(request: Request, answerable: boolean): Exchange {
    const { key, time } = request
    const last = this.waiting.at(-1)
    if (last?.key === key && time - last.time > RETRY_SECONDS + this.options.skewSeconds) last.doubt ??= 'damaged'
    const behind = this.waiting.findLast(({ doubt, needsNoResponse }) => !doubt && !needsNoResponse) ?? null
    const doubt = this.claimEarly(key, time) ? 'overtaken' : null
    const exchange: Exchange = { ...request, number: ++this.count, doubt, needsNoResponse: doubt !== null, behind }
    if (this.options.skewSeconds === 0) this.reportOverlap(exchange)
    if (answerable && this.waiting.push(exchange) > MAX_WAITING) this.drop(1, 'among too many others')
    return exchange
  }

  /** The command that this response answers, if it was seen. */
  response(key: number, name: string, time: number): Exchange | null {
    this.checkOverlaps(time)
    this.waiting = this.waiting.filter(
      (exchange) => exchange.doubt !== 'overtaken' || time - exchange.time <= this.options.skewSeconds,
    )
    const rivals = this.waiting.filter((exchange) => exchange.key === key)
    if (this.isShifted(key, rivals.length)) rivals.shift()
    const exchange =
      rivals.find(({ doubt, needsNoResponse }) => !doubt && !needsNoResponse) ??
      rivals.find(({ doubt }) => doubt === 'overtaken') ??
      rivals.at(-1)
    if ((!exchange || exchange.doubt === 'overtaken') && this.options.skewSeconds > 0)
      this.early = [...this.early.slice(-MAX_WAITING), { key, time }]
    if (!exchange) return null
    this.drop(this.waiting.indexOf(exchange), `although the later ${name} got one`)
    this.waiting.shift()
    return exchange
  }

  /** Time has reached this point. */
  expire(time: number): void {
    this.checkOverlaps(time)
    const { timeoutSeconds } = this.options
    for (const exchange of this.waiting)
      if (time - exchange.time > timeoutSeconds)
        this.reportMissing(exchange, `within ${formatDuration(timeoutSeconds)}`)
  }

  /** Bytes from the module could not be read, and a response may have been among them. */
  noteDamage(): void {
    const oldest = this.waiting.find(({ doubt, needsNoResponse }) => !doubt && !needsNoResponse)
    if (oldest) oldest.doubt = 'damaged'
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
  }

  private claimEarly(key: number, time: number): boolean {
    if (this.early.length === 0) return false
    this.early = this.early.filter((response) => time - response.time <= this.options.skewSeconds)
    const index = this.early.findIndex((response) => response.key === key)
    return index >= 0 && this.early.splice(index, 1).length > 0
  }

  private isShifted(key: number, rivals: number): boolean {
    const { stream } = this
    if (stream.key !== key) Object.assign(stream, { key, prompt: 0, lagging: 0 })
    stream.lagging = rivals > 1 ? stream.lagging + 1 : 0
    if (rivals === 1) stream.prompt++
    if (stream.lagging < SHIFTED_RUN || stream.prompt < PROMPT_RESPONSES) return false
    stream.lagging = 0
    return true
  }

  private checkOverlaps(time: number): void {
    for (const exchange of this.waiting) {
      if (!exchange.behind || time - exchange.time <= this.options.skewSeconds) continue
      if (this.waiting.includes(exchange.behind)) this.reportOverlap(exchange)
      exchange.behind = null
    }
  }

  private reportOverlap(exchange: Exchange): void {
    const { name, behind } = exchange
    exchange.behind = null
    if (!behind) return
    const streamedCommand = STREAMED.find((streamed) => streamed === name || streamed === behind.name)
    if (streamedCommand && this.reportedOverlaps.has(streamedCommand)) return
    if (streamedCommand) this.reportedOverlaps.add(streamedCommand)
    const once = streamedCommand ? ` Further overlaps with ${streamedCommand} are not listed.` : ''
    const message = `${name} was sent before ${behind.name} was answered. A host should wait for each response.${once}`
    this.options.report({ code: 'early-command', mild: true, message, exchange: exchange.number })
  }

  private drop(count: number, circumstance: string): void {
    for (const exchange of this.waiting.splice(0, count)) this.reportMissing(exchange, circumstance)
  }

  private reportMissing(exchange: Exchange, circumstance: string): void {
    if (exchange.needsNoResponse) return
    exchange.needsNoResponse = true
    const message = `${exchange.name} got no response ${circumstance}.`
    this.options.missed(exchange.name)
    this.options.report({ code: 'missing-response', message, exchange: exchange.number })
  }
}
