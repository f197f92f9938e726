import { describeFilter, NO_FILTER, usableAt } from '@shared/analysis/display-filter'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import type { Workbench } from '../../workbench/workbench'
import { FilteredCopy, filterOn } from '../filters/filtered-copy'

/** The display filter in force on a channel, in words; empty for none. */
export const filterWords = (channel: Channel): string =>
  describeFilter(usableAt(filterOn(channel) ?? NO_FILTER, channel.sampleRate))

/** Keeps on each channel of the reference the display filter that is in force on its partner. */
export class MatchedFilters {
  /** A copy that the user has cancelled stays here, so that it is not started again. */
  private readonly copies = new Map<Channel, FilteredCopy>()

  constructor(
    private readonly workbench: Workbench,
    private readonly session: Session,
  ) {}

  match(channel: Channel, partner: Channel | undefined): void {
    const wanted = usableAt((partner && filterOn(partner)) ?? NO_FILTER, partner?.sampleRate ?? null)
    const copy = this.copies.get(channel)
    const isSame = describeFilter(wanted) === describeFilter(copy?.settings ?? NO_FILTER)
    if (!isSame || copy?.cancelled) copy?.close()
    if (isSame) return
    this.copies.delete(channel)
    if (describeFilter(wanted))
      this.copies.set(channel, new FilteredCopy(this.workbench, this.session, channel, wanted))
  }
}
