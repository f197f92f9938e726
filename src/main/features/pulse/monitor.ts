import type { Reading } from '@shared/model/reading'
import {
  type ColumnKind,
  isColumn,
  type MonitorSettings,
  monitorSettings,
  PPG_MONITOR,
} from '@shared/protocols/ppg-monitor/settings'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import type { Source } from '../../recording/source'

const DEFAULTS = monitorSettings.parse({})

/** A source seen as a pulse monitor. Any source with columns of the usual names can be. */
export class Monitor {
  readonly isDevice: boolean
  readonly settings: MonitorSettings
  private readonly channels: Channel[]

  constructor(
    session: Session,
    readonly source: Source,
  ) {
    this.isDevice = source.description.device === PPG_MONITOR
    // The source has parsed the settings with this device's schema.
    this.settings = this.isDevice ? (source.description.settings as MonitorSettings) : DEFAULTS
    this.channels = session.channels.filter(({ sourceId }) => sourceId === source.id)
  }

  get pulse(): Channel | undefined {
    return this.channels.find(({ role }) => role === 'ppg')
  }

  column(kind: ColumnKind): Channel | undefined {
    return this.channels.find(
      ({ name, spec }) => isColumn(this.settings, kind, name) || isColumn(this.settings, kind, spec.name),
    )
  }
}

export type Quantity = Pick<Reading, 'quantity' | 'label' | 'unit' | 'decimals' | 'minor'>
/** A value, or the reason why there is none. */
export type Outcome = { readonly value: number; readonly error: number; readonly age?: number } | string

export function readingOf(channel: Channel, quantity: Quantity, outcome: Outcome, age: number): Reading {
  const place = { id: `${channel.id}:${quantity.quantity}`, sourceId: channel.sourceId, age }
  return { ...quantity, ...place, ...(typeof outcome === 'string' ? { value: null, reason: outcome } : outcome) }
}
