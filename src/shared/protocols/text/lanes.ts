import type { Sink } from '../decoder'
import type { ColumnSpec } from './column'
import { Rounds } from './rounds'
import type { TextSettings } from './settings'
import { DayCounter, type Stamp } from './stamp'
import { TextChannels } from './text-channels'

const MAX_LANES = 12

/** A board may print some lines through a logger, with its tick, and others bare. Each kind has rounds of its own. */
export class Lanes {
  readonly channels: TextChannels
  readonly all: Rounds[] = []
  /** For new labels in lines with no stamp. */
  plain: Rounds
  private readonly days = new Map<Rounds, DayCounter>()

  constructor(
    private readonly settings: TextSettings,
    private readonly sink: Sink,
  ) {
    this.channels = new TextChannels(settings, sink)
    this.plain = this.open(null)
  }

  /** `isTimeColumn` says that the stamp is what the settings name as the time column. */
  laneFor(specs: readonly ColumnSpec[], stamp: Stamp | null, isTimeColumn: boolean): Rounds {
    const { rate, timeColumn } = this.settings
    if (stamp && isTimeColumn) return this.stamped(stamp.kind)
    if (rate || timeColumn) return this.plain
    const holds = (lane: Rounds): boolean =>
      specs.some(({ key }) => {
        const use = lane.column(key)?.use
        return use === 'channel' || (use === 'waiting' && (!stamp || lane.stamps === stamp.kind))
      })
    const known = this.all.find(holds)
    if (known && stamp && known.stamps === null && !known.clock.axis)
      this.sink.warn('The first lines have no time in front of them, so the times of later ones are not used.')
    if (known) return known
    if (stamp) return this.stamped(stamp.kind)
    // Channels cannot change their clock, so new ones that bring their own start apart.
    const bringsClock = specs.length > 1 && specs.some(({ hint }) => hint?.endsWith('time'))
    if (bringsClock && this.plain.judge.hasChannels && !this.plain.clock.axis && this.all.length < MAX_LANES)
      this.plain = this.open(null)
    return this.plain
  }

  /** The stamp in milliseconds that run on across midnight; NaN if the lane goes by another clock. */
  stampIn(lane: Rounds, stamp: Stamp | null): number {
    return stamp && stamp.kind === lane.stamps ? (this.days.get(lane)?.unwrap(stamp) ?? NaN) : NaN
  }

  private stamped(kind: Stamp['kind']): Rounds {
    return this.all.find(({ stamps }) => stamps === kind) ?? this.open(kind)
  }

  private open(stamps: Stamp['kind'] | null): Rounds {
    const settings = stamps ? { ...this.settings, rate: null, timeColumn: '' } : this.settings
    const lane = new Rounds(settings, stamps, this.channels, this.sink)
    this.all.push(lane)
    this.days.set(lane, new DayCounter())
    return lane
  }
}
