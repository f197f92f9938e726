import { plural } from '../../util/format'
import type { Sink } from '../decoder'
import { I2cDecoder, type Message } from '../i2c/decoder'
import { messageEvent } from '../i2c/message-event'
import type { AccessReporter } from './access'
import { EepromBusDecoder } from './bus-decoder'
import { chipsState, hexByte, type PlacedChip } from './chips'
import { identifyChips, type StatedChip } from './identify-chips'

// The chips are identified from this much traffic, which is held back until then.
const HELD_BYTES = 50_000

const describe = ({ name, address, pageBytes }: PlacedChip): string =>
  `${name} at 0x${hexByte(address ?? 0)} with ${pageBytes}-byte pages`

/** Stacks the decoders for a logic capture: levels to I2C messages to EEPROM accesses. */
export class CaptureDecoder {
  readonly lines = new I2cDecoder((message) => this.take(message))
  private messages = 0
  private bus: EepromBusDecoder | null = null
  private held: Message[] = []
  private heldBytes = 0

  constructor(
    private readonly stated: StatedChip,
    /** NaN where the capture gives none. */
    private readonly sampleRate: number,
    private readonly reporter: AccessReporter,
    private readonly sink: Sink,
  ) {}

  finish(time: number): void {
    this.lines.finish()
    const chips = [...(this.bus ?? this.release()).chips.values()]
    this.reporter.finish(time)
    this.sink.state(chipsState, 0, chips)
    if (this.messages === 0) this.sink.warn('No I2C traffic was found. Check which probes are SCL and SDA.')
    else if (chips.length === 0) this.sink.warn('No EEPROM answered: none of the traffic is to 0x50 to 0x57.')
    else if (this.stated.chip === null)
      this.sink.warn(
        `Taken from the traffic: ${chips.map(describe).join(', ')}. State the chip (--chip) if it differs.`,
      )
  }

  /** For a capture that is decoded to messages already. */
  take(message: Message): void {
    if (message.bytes.length === 0) return
    // Less than a byte is the noise of a board that powers up.
    if (this.messages++ === 0 && this.lines.strayClocks > 8)
      this.sink.warn('The capture starts in mid-transfer. What comes before the first START is left out.')
    if (this.bus) return this.decode(this.bus, message)
    this.held.push(message)
    this.heldBytes += message.bytes.length
    if (this.heldBytes >= HELD_BYTES) this.release()
  }

  private release(): EepromBusDecoder {
    const bus = new EepromBusDecoder(identifyChips(this.held, this.stated), this.sampleRate, {
      access: (access) => this.reporter.access(access),
      problem: (time, message) => this.sink.problem({ time, message }),
    })
    for (const message of this.held.splice(0)) this.decode(bus, message)
    return (this.bus = bus)
  }

  private decode(bus: EepromBusDecoder, message: Message): void {
    this.sink.event(messageEvent(message, this.sampleRate))
    bus.message(message)
    if (message.end === 'cut')
      return this.sink.warn('A transfer has no end: the capture stops inside it, or it is too long.')
    if (message.strayBits === 0) return
    const time = message.positions[message.positions.length - 1] / this.sampleRate
    this.sink.problem({ time, message: `A transfer ends ${plural(message.strayBits, 'bit')} into a byte.` })
  }
}
