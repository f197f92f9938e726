import { type ChannelTerm, channelTerms, FormulaError, parseFormula } from '@shared/analysis/math/parse'
import type { ChannelSetup } from '@shared/model/channel'
import { UserError } from '@shared/util/errors'
import type { Job } from '../../system/job'
import type { Channel } from '../channel'
import type { PageFile } from '../store/page-file'
import { bindFormula, channelNamed, firstNameOfId, sourceOfId, warningsOf } from './bind-formula'
import { ComputedChannel } from './computed-channel'

export const MAX_FORMULAS = 64
export const TOO_MANY_FORMULAS = `A session holds at most ${MAX_FORMULAS} computed channels.`
const MIN_RING_BYTES = 1e6

/** Where the formulas stand and their channels go: the session. */
interface FormulaOwner {
  readonly channels: Channel[]
  readonly setups: ReadonlyMap<string, ChannelSetup>
  readonly pages: PageFile
  readonly closed: boolean
  warn(message: string): void
  withdrawWarnings(messages: readonly string[]): void
}

/** Keeps a computed channel in the session for each setup that has a formula. */
export class Formulas {
  /** No input will grow any more, as in a file that has been read. */
  ended = false
  /** Why a formula has no channel, by its id. */
  readonly faults = new Map<string, string>()
  /** Each comes after those that it reads. */
  private running = new Map<string, ComputedChannel>()
  private outdated = true
  private warned: string[] = []

  constructor(private readonly session: FormulaOwner) {}

  get ids(): string[] {
    return [...this.session.setups].flatMap(([id, { formula }]) => (formula === undefined ? [] : id))
  }

  /** The samples that are still to be computed. */
  get backlog(): number {
    return [...this.running.values()].reduce((total, { backlog }) => total + backlog, 0)
  }

  nameOf(id: string): string {
    return this.session.setups.get(id)?.name ?? firstNameOfId(id)
  }

  /** The id that a name in the stored formula of `id` stands for. Those of its own source are stored without it. */
  inputId(id: string, name: string): string | undefined {
    const { channels, setups } = this.session
    return [`${sourceOfId(id)}/${name}`, name].find(
      (candidate) => setups.get(candidate)?.formula !== undefined || channels.some((known) => known.id === candidate),
    )
  }

  warningsOf(id: string): string[] {
    const channel = this.running.get(id)
    const isScaled = channel?.gain !== 1 || channel.offset !== 0
    return channel ? warningsOf(channel.bound, isScaled ? '' : channel.unit) : []
  }

  /** A setup or a channel has changed. */
  invalidate(): void {
    this.outdated = true
  }

  /** Adds, replaces and removes channels to match the setups. It computes nothing. */
  update(): void {
    if (!this.outdated || this.session.closed) return
    this.outdated = false
    const { channels } = this.session
    const before = this.running
    this.running = new Map()
    this.faults.clear()
    const { ids } = this
    for (const id of ids.slice(MAX_FORMULAS)) this.faults.set(id, TOO_MANY_FORMULAS)
    for (const id of ids) this.start(id, before, [])
    for (const [id, old] of before) {
      const next = this.running.get(id)
      if (next === old) continue
      channels.splice(channels.indexOf(old), 1, ...(next ? [next] : []))
      old.retire()
    }
    for (const id of ids) {
      const channel = this.running.get(id)
      if (channel && !before.has(id)) channels.push(channel)
    }
  }

  /** Computes a block of each channel that is behind, and tells whether any was. */
  step(): boolean {
    this.update()
    let stepped = false
    for (const channel of this.running.values()) stepped = channel.step(this.ended) || stepped
    return stepped
  }

  async catchUp(job: Pick<Job, 'checkpoint'>): Promise<void> {
    this.update()
    const total = this.backlog
    while (this.step()) await job.checkpoint(Math.max(0, 1 - this.backlog / (total + 1)))
    this.tell()
  }

  /** Brings the session's warnings up to date. Before the first channel, a formula just waits. */
  tell(): void {
    const faults = this.ended || this.session.channels.length > 0 ? [...this.faults] : []
    const messages = [
      ...faults.map(([id, fault]) => `${this.nameOf(id)} is not computed: ${fault}`),
      ...[...this.running.keys()].flatMap((id) => this.warningsOf(id).map((text) => `${this.nameOf(id)}: ${text}`)),
    ]
    const withdrawn = this.warned.filter((message) => !messages.includes(message))
    if (withdrawn.length > 0) this.session.withdrawWarnings(withdrawn)
    for (const message of (this.warned = messages)) this.session.warn(message)
  }

  close(): void {
    for (const channel of this.running.values()) channel.retire()
    this.running.clear()
  }

  private start(id: string, before: Map<string, ComputedChannel>, readers: string[]): ComputedChannel | undefined {
    if (this.running.has(id) || this.faults.has(id)) return this.running.get(id)
    const { channels, setups } = this.session
    const { formula = '' } = setups.get(id) ?? {}
    const decoded = channels.filter(({ computed }) => !computed)
    const find = (term: ChannelTerm): Channel => {
      const inputId = this.inputId(id, term.name) ?? this.ids.find((other) => this.nameOf(other) === term.name)
      const known = decoded.find((channel) => channel.id === inputId)
      if (known || inputId === undefined) return known ?? channelNamed(decoded, term, sourceOfId(id))
      const path = [...readers, id]
      if (path.includes(inputId)) throw new UserError(circleOf([...path, inputId].map((one) => this.nameOf(one))))
      const input = this.start(inputId, before, path)
      if (!input) throw new UserError(`it needs ${this.nameOf(inputId)}, which is not computed.`)
      return input
    }
    try {
      if (!id.startsWith(`${sourceOfId(id)}/=`) || decoded.some((channel) => channel.id === id))
        throw new UserError('a channel with samples of its own cannot have a formula.')
      const inputs = [...new Set(channelTerms(parseFormula(formula)).map(find))]
      const old = before.get(id)
      const channel = old?.follows(formula, inputs)
        ? old
        : new ComputedChannel(id, formula, bindFormula(formula, find), this.pagesFor(inputs[0], decoded))
      channel.setup = setups.get(id) ?? {}
      this.running.set(id, channel)
      return channel
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      this.faults.set(id, error instanceof FormulaError ? error.reason : error.message)
    }
  }

  /** A file of its own, so that computing anew never pushes raw samples out of the live ring. */
  private pagesFor(base: Channel, decoded: readonly Channel[]): PageFile {
    const { pages } = this.session
    const total = decoded.reduce((sum, { length }) => sum + length, 1)
    const share = Math.max(1 / decoded.length, base.length / total)
    const own = pages.beside(Math.max(MIN_RING_BYTES, share * pages.maxBytes))
    own.onWriteError = pages.onWriteError
    return own
  }
}

export const circleOf = (names: readonly string[]): string => `the formulas go in a circle: ${names.join(' → ')}.`
