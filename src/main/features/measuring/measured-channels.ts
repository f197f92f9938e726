import type { Method } from '@shared/analysis/method'
import { Measurement } from './measurement'
import { methodFor } from './methods'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import { PageFile } from '../../recording/store/page-file'
import { BackgroundPass } from '../../workbench/background-pass'
import type { Workbench } from '../../workbench/workbench'

export interface Measured {
  readonly measurement: Measurement
  readonly pass: BackgroundPass
}

interface Entry extends Measured {
  readonly recipe: string
  readonly close: () => void
}

// The mean rate of samples with their own times is known well enough after this long.
const SETTLING_SECONDS = 1

const instances = new WeakMap<Workbench, MeasuredChannels>()

/** Keeps a measurement running for each channel whose role has a method. */
export class MeasuredChannels {
  private readonly entries = new WeakMap<Channel, Entry>()

  private constructor(private readonly workbench: Workbench) {}

  static on(workbench: Workbench): MeasuredChannels {
    const instance = instances.get(workbench) ?? new MeasuredChannels(workbench)
    instances.set(workbench, instance)
    return instance
  }

  /** Starts the measurement if need be, and anew after a change of role or scale. */
  of(session: Session, channel: Channel): Measured | undefined {
    const recipe = [channel.role, channel.gain, channel.offset].join()
    if (this.entries.get(channel)?.recipe !== recipe) this.forget(channel)
    const method = methodFor(channel.role)
    const settled = session !== this.workbench.live.session || channel.lastTime - channel.firstTime >= SETTLING_SECONDS
    if (method && settled && !this.entries.has(channel))
      this.entries.set(channel, this.start(session, channel, method, recipe))
    return this.entries.get(channel)
  }

  running(channel: Channel): Measured | undefined {
    return this.entries.get(channel)
  }

  forget(channel: Channel): void {
    this.entries.get(channel)?.close()
    this.entries.delete(channel)
  }

  private start(session: Session, channel: Channel, method: Method, recipe: string): Entry {
    const { workbench } = this
    const measurement = new Measurement(session, channel, method, PageFile.temporary(workbench.folder.path('cache')))
    const title = `Finding the ${method.kind}s of ${channel.name}`
    const pass = new BackgroundPass(workbench, session, channel, title, (block) => {
      measurement.consume(block)
      if (session !== workbench.live.session && block.index + block.values.length === channel.length + channel.backlog)
        measurement.finish()
    })
    const close = (): void => {
      stopListening()
      pass.stop()
      measurement.close()
    }
    const stopListening = session.onClose.add(close)
    return { measurement, pass, recipe, close }
  }
}
