import { describeFilter, type FilterSettings, NO_FILTER } from '@shared/analysis/display-filter'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import { Listeners } from '../../system/listeners'
import type { Workbench } from '../../workbench/workbench'
import { FilteredCopy } from './filtered-copy'

const instances = new WeakMap<Workbench, DisplayFilters>()

/** The filter in force on each channel. */
export class DisplayFilters {
  /** The settings are null for no filter. */
  readonly onChange = new Listeners<[session: Session, channelId: string, settings: FilterSettings | null]>()
  private readonly copies = new WeakMap<Channel, FilteredCopy>()

  private constructor(private readonly workbench: Workbench) {}

  static on(workbench: Workbench): DisplayFilters {
    const instance = instances.get(workbench) ?? new DisplayFilters(workbench)
    instances.set(workbench, instance)
    return instance
  }

  /** Parts that are left out stay as they are. Throws a `UserError` for a filter that the channel cannot take. */
  change(session: Session, channel: Channel, changes: Partial<FilterSettings>): void {
    const settings = { ...(this.copies.get(channel)?.settings ?? NO_FILTER), ...changes }
    const wanted = describeFilter(settings) ? settings : null
    if (channel.untimed) throw new UserError('A filter needs the sample rate, and this file gives none.')
    if ((settings.highPassHz ?? 0) >= (settings.lowPassHz ?? Infinity))
      throw new UserError('The high-pass corner must lie below the low-pass corner.')
    this.replace(session, channel, wanted)
    this.onChange.emit(session, channel.id, wanted)
  }

  /** By channel id. Makes anew the copies that are outdated, and drops those that were cancelled. */
  inForce(session: Session): Record<string, FilterSettings> {
    const active: Record<string, FilterSettings> = {}
    for (const channel of session.channels) {
      const copy = this.copies.get(channel)
      if (!copy) continue
      if (copy.cancelled) this.change(session, channel, NO_FILTER)
      else if (copy.outdated) this.replace(session, channel, copy.settings)
      if (this.copies.has(channel)) active[channel.id] = copy.settings
    }
    return active
  }

  private replace(session: Session, channel: Channel, settings: FilterSettings | null): void {
    this.copies.get(channel)?.close()
    this.copies.delete(channel)
    if (settings) this.copies.set(channel, new FilteredCopy(this.workbench, session, channel, settings))
  }
}
