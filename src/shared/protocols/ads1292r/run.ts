import type { EventOf } from '../../model/event'
import { leadsOffState, testSignalState } from '../lead-state'
import type { ChannelSpec, Role } from '../../model/channel'
import { plural } from '../../util/format'
import { MUX } from './registers/description'
import {
  type ChannelNumber,
  CHANNELS,
  FULL_SCALE_CODE,
  gainOf,
  isRespirationOn,
  millivoltsPerCount,
  rateOf,
  referenceOf,
} from './registers/meaning'
import { fieldOf, partOf, type RegisterValues } from './registers/values'
import { type ChannelWriter, type Sink, stateKey } from '../decoder'
import { electrodesIn, electrodesOffState, LEAD_OFF_SHIFT, sensedMask } from './lead-off'
import { COUNTER_MASK, type Conversion, STATUS_MARK } from './packets'

export type RunEvent =
  EventOf<'loss', { samples: number }> | EventOf<'contact', { contact: boolean; off: readonly string[] }>

declare module '../../model/event' {
  interface DeclaredEvents {
    ads1292rRun: RunEvent
  }
}

/** The registers that the samples were taken with, on the samples' time axis. */
export const samplingState = stateKey<RegisterValues>('ads1292r.sampling')

// An electrode counts as back after this long, so that a flickering one is one event.
const CONTACT_HOLD_SECONDS = 0.25
// Beyond the link's capacity every other frame is lost, which would flood the traffic table.
const LOSS_EVENT_SECONDS = 0.1

function roleOf(values: RegisterValues, channel: ChannelNumber): Role {
  if (fieldOf(values, `PD${channel}`) === 1) return 'none'
  if (channel === 2) return 'ecg'
  return isRespirationOn(values) ? 'resp' : fieldOf(values, 'PD2') === 1 ? 'ecg' : 'none'
}

/** Samples taken without a break and with one set of registers. */
export class Run {
  private readonly rate: number
  private readonly steps: number[]
  private readonly writers: ChannelWriter[]
  private readonly sensed: number
  private samples = 0
  private off = 0
  private offUntil = 0
  private unmarked = false
  private quietUntil = 0

  /** `expected` is the counter of the sample at `start`. */
  constructor(
    private readonly sink: Sink<RunEvent>,
    values: RegisterValues,
    externalVolts: number,
    private readonly start: number,
    private expected: number,
  ) {
    this.rate = rateOf(values) ?? NaN
    this.sensed = sensedMask(values)
    const channels = partOf(values) === 'ADS1291' ? ([1] as const) : CHANNELS
    this.steps = channels.map((channel) =>
      millivoltsPerCount(referenceOf(values, externalVolts), gainOf(values, channel) ?? NaN),
    )
    this.writers = channels.map((channel, at) => {
      const step = this.steps[at]
      const range = [-(FULL_SCALE_CODE + 1) * step, FULL_SCALE_CODE * step] as const
      const spec: ChannelSpec = {
        name: `ch${channel}`,
        unit: 'mV',
        role: roleOf(values, channel),
        range,
        quantisation: { gain: step, offset: 0 },
      }
      sink.state(testSignalState(spec.name), start, fieldOf(values, `MUX${channel}`) === MUX.test)
      return sink.channel(spec)
    })
    for (const writer of this.writers) writer.begin(start, this.rate)
    if (fieldOf(values, 'PDB_REFBUF') === 0)
      sink.warn(`With the internal reference off, the scale assumes an external one of ${externalVolts} V.`)
    sink.state(samplingState, start, values)
    this.publishContact()
  }

  /** The time of the next sample. */
  get end(): number {
    return this.start + this.samples / this.rate
  }

  add({ counter, status, ch1, ch2 }: Conversion): void {
    if (counter !== this.expected) this.lose((counter - this.expected) & COUNTER_MASK)
    const marked = status >> 20 === STATUS_MARK
    if (marked) {
      this.followContact((status >> LEAD_OFF_SHIFT) & this.sensed)
    } else if (!this.unmarked) {
      this.sink.problem({
        time: this.end,
        message: 'The status word does not start with 1100, so the samples are dropped. Check the SPI wiring.',
      })
    }
    this.unmarked = !marked
    this.writers[0].push(marked ? ch1 * this.steps[0] : NaN)
    this.writers[1]?.push(marked ? ch2 * this.steps[1] : NaN)
    this.samples++
    this.expected = (counter + 1) & COUNTER_MASK
  }

  private lose(samples: number): void {
    if (this.end >= this.quietUntil) {
      this.quietUntil = this.end + LOSS_EVENT_SECONDS
      this.sink.event({
        type: 'loss',
        time: this.end,
        name: 'loss',
        summary: `${plural(samples, 'sample')} lost`,
        severity: 'warning',
        fields: { samples },
      })
    }
    for (const writer of this.writers) writer.skip(samples)
    this.samples += samples
  }

  private followContact(off: number): void {
    if ((off & this.off) === this.off) this.offUntil = this.end + CONTACT_HOLD_SECONDS
    const held = this.end < this.offUntil ? off | this.off : off
    if (held === this.off) return
    this.off = held
    const names = electrodesIn(held)
    const summary = held ? `Electrodes off: ${names.join(', ')}` : 'Electrode contact is back'
    this.sink.event({
      type: 'contact',
      time: this.end,
      name: 'contact',
      summary,
      severity: held ? 'warning' : undefined,
      fields: { contact: held === 0, off: names },
    })
    this.publishContact()
  }

  private publishContact(): void {
    this.sink.state(electrodesOffState, this.end, electrodesIn(this.off))
    this.sink.state(leadsOffState, this.end, this.off !== 0)
  }
}
