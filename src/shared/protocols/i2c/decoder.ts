/** The bytes between a START and the next START or STOP. Positions are sample numbers. */
export interface Message {
  readonly start: number
  readonly repeated: boolean
  /** The address byte first. Empty if it ended before that was whole. */
  readonly bytes: number[]
  readonly acks: boolean[]
  /** Where each byte was acknowledged, or not. */
  readonly positions: number[]
  /** `cut`: the capture ended first, or the message passed the limit. */
  end: 'stop' | 'start' | 'cut'
  /** Bits of an unfinished last byte. */
  strayBits: number
}

/** The bits of a level. */
export const SCL = 1
export const SDA = 2

// Twice the largest chip, so that only a stuck or foreign bus gets there.
export const MAX_MESSAGE_BYTES = 131_072

export const busAddressOf = ({ bytes }: Message): number => bytes[0] >> 1
export const isRead = ({ bytes }: Message): boolean => (bytes[0] & 1) === 1

/** Finds messages in the levels of SCL and SDA. All before the first START is passed over. */
export class I2cDecoder {
  /** Clock pulses outside any message, as in a capture that starts in mid-transfer. */
  strayClocks = 0
  private levels = -1
  private message: Message | null = null
  private bits = 0
  private bitCount = 0

  constructor(private readonly onMessage: (message: Message) => void) {}

  /** The levels from this sample on. */
  change(sample: number, levels: number): void {
    const changed = this.levels < 0 ? 0 : levels ^ this.levels
    this.levels = levels
    if (!(levels & SCL)) return
    // Where both change in one sample, SDA was first: its set-up time is the shortest on the bus.
    if (changed & SCL) return this.clock(sample, levels & SDA ? 1 : 0)
    if (!(changed & SDA)) return
    const repeated = this.message !== null
    this.close(levels & SDA ? 'stop' : 'start')
    if (!(levels & SDA))
      this.message = { start: sample, repeated, bytes: [], acks: [], positions: [], end: 'cut', strayBits: 0 }
  }

  finish(): void {
    this.close('cut')
  }

  private clock(sample: number, bit: number): void {
    const { message } = this
    if (!message) return void this.strayClocks++
    if (this.bitCount++ < 8) return void (this.bits = (this.bits << 1) | bit)
    message.bytes.push(this.bits)
    message.acks.push(bit === 0)
    message.positions.push(sample)
    this.bits = this.bitCount = 0
    if (message.bytes.length >= MAX_MESSAGE_BYTES) this.close('cut')
  }

  private close(end: Message['end']): void {
    // A START or STOP needs a clock pulse of its own, which is no data.
    const unfinished = Math.max(0, this.bitCount - (end === 'cut' ? 0 : 1))
    const { message } = this
    // After a NACK no device is addressed, and some masters send an extra pulse.
    const strayBits = message?.acks.at(-1) === false ? 0 : unfinished
    this.message = null
    this.bits = this.bitCount = 0
    if (message) this.onMessage(Object.assign(message, { end, strayBits }))
  }
}
