import { basename } from 'node:path'
import type { PairNoise, ReferenceChannel, ReferenceSummary } from '@shared/api/compare'
import { NO_RATE_WARNING, type OpenOptions } from '@shared/api/files'
import type { Statistics } from '@shared/model/channel'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import { commonRuns, secondsIn, type TimeSpan } from '../../recording/common-span'
import type { Session } from '../../recording/session'
import type { Workbench } from '../../workbench/workbench'
import { displayedAs } from '../plot/plot-frame'
import { filterWords, MatchedFilters } from './matched-filters'
import { pairChannels, remarksOn, unitBeside } from './pairing'
import { Placement } from './placement'
import { referenceId, ShiftedChannel } from './shifted-channel'

/** How the reference stands beside one session. */
interface Arrangement {
  readonly placement: Placement
  readonly chosen: Map<Channel, string | null>
  pairs: Map<Channel, Channel>
}

const isUntimed = ({ channels }: Session): boolean => channels.some(({ untimed }) => untimed)

function deviationOver(channel: Channel, runs: readonly TimeSpan[]): number | null {
  const parts = runs.flatMap(({ from, to }) => channel.statistics(...channel.indexRange(from, to)) ?? [])
  const count = parts.reduce((sum, part) => sum + part.count, 0)
  if (count < 2) return null
  const meanOf = (figure: (part: Statistics) => number): number =>
    parts.reduce((sum, part) => sum + (part.count / count) * figure(part), 0)
  const mean = parts[0].mean + meanOf((part) => part.mean - parts[0].mean)
  return Math.sqrt(meanOf((part) => part.deviation ** 2 + (part.mean - mean) ** 2))
}

/** An opened reference, beside whichever session is shown. It only reads that session. */
export class Comparison {
  private readonly channels: readonly Channel[]
  private readonly extent: TimeSpan
  private readonly filters: MatchedFilters
  private readonly arrangements = new WeakMap<Session, Arrangement>()

  constructor(
    private readonly workbench: Workbench,
    readonly session: Session,
    private readonly path: string,
    private readonly options: OpenOptions,
  ) {
    this.channels = session.channels.filter(({ length }) => length > 0)
    if (this.channels.length === 0) throw new UserError(`${basename(path)} has no samples to compare with.`)
    this.extent = { from: session.origin, to: Math.max(...this.channels.map(({ lastTime }) => lastTime)) }
    this.filters = new MatchedFilters(workbench, session)
  }

  get placement(): Placement {
    const { placement } = this.arrangement
    if (this.workbench.followedSpan) placement.keepUpWith(this.workbench.followedSpan)
    return placement
  }

  /** The channels as they are drawn now. */
  get plotted(): Channel[] {
    if (this.lacksRate) return []
    const { shift } = this.placement
    return this.channels.map((channel) => this.shifted(channel, shift))
  }

  bringIntoView(view?: TimeSpan): void {
    const { session, position, live } = this.workbench.view
    if (live) this.placement.stayIn(view ?? { from: position, to: position })
    else this.placement.startWith(session.origin, view)
  }

  /** The channel that had this partner loses it. */
  pair(channelId: string, partnerId: string | null): void {
    const channel = this.channels.find((one) => referenceId(one) === channelId)
    if (!channel) throw new UserError(`The reference has no channel ${channelId}.`)
    if (partnerId !== null) this.workbench.view.session.channel(partnerId)
    const { chosen } = this.arrangement
    for (const [other, id] of chosen) if (id === partnerId) chosen.set(other, null)
    chosen.set(channel, partnerId)
  }

  /** Follows the shown session's channels and filters, which may have changed. */
  update(): void {
    const { arrangement, channels } = this
    const shown = this.lacksRate ? [] : this.workbench.view.session.channels
    arrangement.pairs = pairChannels(channels, shown, arrangement.chosen)
    for (const channel of channels) this.filters.match(channel, arrangement.pairs.get(channel))
  }

  noise(span: TimeSpan): PairNoise[] {
    const { shift } = this.placement
    return Array.from(this.arrangement.pairs, ([channel, partner]) => {
      const pair = [displayedAs(this.workbench, partner), this.shifted(channel, shift)]
      const runs = commonRuns(span, pair)
      const [own, reference] = pair.map((one) => deviationOver(one, runs))
      return { channelId: referenceId(channel), own, reference, seconds: secondsIn(runs) }
    })
  }

  summary(): ReferenceSummary {
    const { session, path, extent, lacksRate } = this
    const { shift, staysInView } = this.placement
    return {
      id: session.id,
      path,
      name: basename(path),
      options: this.options,
      start: extent.from,
      end: extent.to,
      shift: staysInView && this.workbench.followedSpan ? null : shift,
      staysInView,
      lacksRate,
      channels: lacksRate ? [] : this.channels.map((channel) => this.summarise(channel)),
      warnings: session.warnings.filter((warning) => warning !== NO_RATE_WARNING),
    }
  }

  private get lacksRate(): ReferenceSummary['lacksRate'] {
    const [own, shown] = [this.session, this.workbench.view.session].map(isUntimed)
    return own === shown ? null : own ? 'reference' : 'shown'
  }

  private get arrangement(): Arrangement {
    const { session } = this.workbench.view
    const known = this.arrangements.get(session)
    if (known) return known
    const arrangement: Arrangement = { placement: new Placement(this.extent), chosen: new Map(), pairs: new Map() }
    this.arrangements.set(session, arrangement)
    this.bringIntoView()
    return arrangement
  }

  private shifted(channel: Channel, shift: number): Channel {
    const unit = unitBeside(channel, this.arrangement.pairs.get(channel))
    return new ShiftedChannel(channel, displayedAs(this.workbench, channel), shift, unit)
  }

  private summarise(channel: Channel): ReferenceChannel {
    const partner = this.arrangement.pairs.get(channel)
    const summary = new ShiftedChannel(channel, channel, 0, unitBeside(channel, partner)).summary()
    const filter = filterWords(channel)
    return {
      ...summary,
      // It grows while a filter catches up, which tells the window to measure again.
      samples: displayedAs(this.workbench, channel).length,
      partnerId: partner?.id ?? null,
      filter,
      sameUnit: summary.unit === partner?.unit,
      remarks: partner ? remarksOn(channel, partner, [filter, filterWords(partner)]) : [],
    }
  }
}
