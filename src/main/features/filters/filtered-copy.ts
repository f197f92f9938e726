import { describeFilter, DisplayFilter, type FilterSettings } from '@shared/analysis/display-filter'
import { hasDrifted } from '../measuring/measurement'
import { type Block, Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import { PageFile } from '../../recording/store/page-file'
import { DerivedSamples } from '../../recording/store/samples'
import { BackgroundPass } from '../../workbench/background-pass'
import type { Workbench } from '../../workbench/workbench'

// The mean rate of samples with their own times settles as they arrive. Further off than this, a notch would miss.
const NOTCH_DRIFT = 0.005
const MIN_SHARE = 0.1
const RUN_IN_SAMPLES = 16_384

const inForce = new WeakMap<Channel, FilteredCopy>()

/** The settings of the copy that is drawn in place of a channel. */
export const filterOn = (channel: Channel): FilterSettings | undefined => inForce.get(channel)?.settings

/** What the plot draws in place of a channel while a filter is set. The channel itself is only read. */
export class FilteredCopy {
  private readonly pages: PageFile
  private readonly pass: BackgroundPass
  private readonly stopListening: () => void
  private readonly scale: string
  private filter: DisplayFilter | null = null

  constructor(
    private readonly workbench: Workbench,
    session: Session,
    private readonly channel: Channel,
    readonly settings: FilterSettings,
  ) {
    // Sized to its channel's share of the session's storage, so that both keep about the same length of time.
    const total = session.channels.reduce((sum, { length }) => sum + length, 0)
    const share = Math.max(MIN_SHARE, (channel.length + 1) / (total + 1))
    this.pages = PageFile.temporary(workbench.folder.path('cache'), share * session.pages.maxBytes)
    this.scale = [channel.gain, channel.offset].join()
    const samples = new DerivedSamples(this.pages, channel.samples)
    workbench.displayed.set(channel, new Channel(channel.sourceId, channel.spec, samples))
    inForce.set(channel, this)
    const title = `Filtering ${channel.name}, ${describeFilter(settings)}`
    this.pass = new BackgroundPass(workbench, session, channel, title, (block) => samples.append(this.filtered(block)))
    this.stopListening = session.onClose.add(() => this.close())
  }

  get cancelled(): boolean {
    return this.pass.cancelled
  }

  /** The copy holds scaled values, so a new scale needs a new copy. */
  get outdated(): boolean {
    return this.scale !== [this.channel.gain, this.channel.offset].join()
  }

  close(): void {
    if (inForce.get(this.channel) !== this) return
    inForce.delete(this.channel)
    this.stopListening()
    this.pass.stop()
    this.workbench.displayed.delete(this.channel)
    this.pages.close()
  }

  private filtered({ index, values, startsStretch, sampleRate }: Block): Float64Array {
    if (sampleRate === null) return values
    if (!this.filter || startsStretch || hasDrifted(this.filter.sampleRate, sampleRate, NOTCH_DRIFT)) {
      this.filter = new DisplayFilter(this.settings, sampleRate)
      // Within a stretch, a filter that started cold would swing as if the signal had jumped.
      const { channel } = this
      const stretch = channel.samples.timeline.stretches[channel.stretchOf(index)]
      this.filter.apply(channel.read(Math.max(stretch.index, index - RUN_IN_SAMPLES), index))
    }
    return this.filter.apply(values)
  }
}
