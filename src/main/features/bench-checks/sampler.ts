import type { CheckedSignal } from '@shared/analysis/bench-checks/result'
import { type ChannelNumber, gainOf, rateOf } from '@shared/protocols/ads1292r/registers/meaning'
import { differences, type RegisterValues } from '@shared/protocols/ads1292r/registers/values'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'
import type { ChipUnderTest } from './chip-under-test'

// Lets the reference and the inputs settle after a switch.
const SETTLE_SECONDS = 0.5

/** Collects the samples that arrive from now on with one set of registers. */
export class Sampler {
  readonly rate: number
  /** The index from which the samples have had those registers. */
  private first: number | null = null

  constructor(
    private readonly session: Session,
    private readonly sourceId: string,
    private readonly what: ChipUnderTest,
    readonly registers: RegisterValues,
    private readonly channels: readonly ChannelNumber[],
  ) {
    this.rate = rateOf(registers) ?? NaN
  }

  /** The settled samples so far. Throws if the registers changed during the check. */
  available(): number {
    const channel = this.channel(this.channels[0])
    const decoded = this.session.sources.get(this.sourceId)
    if (!channel || !decoded) return 0
    const inForce = this.what.registersAt(decoded, channel.lastTime + 1e-6)
    const asWanted = inForce !== undefined && differences(inForce, this.registers).length === 0
    if (this.first !== null && !asWanted) throw new UserError('The settings changed during the check. Run it again.')
    if (asWanted) this.first ??= channel.length
    const stretchStart = channel.samples.timeline.stretches.at(-1)?.index ?? 0
    return Math.max(
      0,
      channel.length - Math.max(this.first ?? Infinity, stretchStart) - Math.ceil(SETTLE_SECONDS * this.rate),
    )
  }

  /** The newest samples, before any scale or calibration of the user's. */
  latest(count: number): CheckedSignal[] {
    return this.channels.flatMap((number) => {
      const channel = this.channel(number)
      const gain = gainOf(this.registers, number) ?? NaN
      if (!channel) return []
      const values = channel.readRaw(channel.length - count, channel.length)
      return [
        { name: channel.name, gain, millivolts: values.map((value) => this.what.toMillivolts(value, number, gain)) },
      ]
    })
  }

  private channel(number: ChannelNumber): Channel | undefined {
    const id = `${this.sourceId}/${this.what.channelNames[number - 1]}`
    return this.session.channels.find((channel) => channel.id === id)
  }
}
