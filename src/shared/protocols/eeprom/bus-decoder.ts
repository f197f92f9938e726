import { plural } from '../../util/format'
import { busAddressOf, isRead, type Message } from '../i2c/decoder'
import type { Access } from './access'
import { addressBytesOf, blockMaskOf, type Chip, hexByte, isEepromAddress, type PlacedChip } from './chips'

export interface BusListener {
  access(access: Access): void
  problem(time: number, message: string): void
}

/** Follows each 24xx chip's address counter through the messages on its bus. */
export class EepromBusDecoder {
  /** The chips that have answered, by their lowest bus address. */
  readonly chips = new Map<number, PlacedChip>()
  /** How often an address went round the end of a page or of the chip. */
  wraps = 0
  private readonly counters = new Map<number, number>()

  constructor(
    private readonly chipAt: (busAddress: number) => Chip,
    private readonly sampleRate: number,
    private readonly listener: BusListener,
  ) {}

  message(message: Message): void {
    const busAddress = busAddressOf(message)
    // A chip that is busy writing does not answer, and its counter stays.
    if (!message.acks[0] || !isEepromAddress(busAddress)) return
    const chip = this.chipAt(busAddress)
    const base = busAddress & ~blockMaskOf(chip)
    if (!this.chips.has(base)) this.chips.set(base, { ...chip, address: base })
    if (isRead(message)) this.read(message, chip, base)
    else if (message.bytes.length > 1) this.write(message, chip, base)
  }

  private read({ bytes, acks, positions, strayBits }: Message, chip: Chip, base: number): void {
    let address = this.counters.get(base) ?? null
    for (let at = 1; at < bytes.length; at++) {
      if (address === 0 && at > 1) this.wraps++
      this.listener.access({ time: positions[at] / this.sampleRate, op: 'read', address, value: bytes[at], chip: base })
      if (address !== null) address = (address + 1) % chip.bytes
      // After the master's NACK the chip releases the line.
      if (!acks[at]) break
    }
    if (address === null || strayBits > 0) this.counters.delete(base)
    else this.counters.set(base, address)
  }

  private write(message: Message, chip: Chip, base: number): void {
    const { bytes, acks, positions, end } = message
    const dataStart = 1 + addressBytesOf(chip)
    const accepted = acks.includes(false) ? acks.indexOf(false) : bytes.length
    const complain = (at: number, text: string): void =>
      this.listener.problem(positions[at] / this.sampleRate, `Chip 0x${hexByte(base)}: ${text}`)
    this.counters.delete(base)
    if (bytes.length < dataStart)
      return complain(1, `one address byte was sent, but a ${chip.name} takes two. Check the chip type.`)

    const high = dataStart === 2 ? busAddressOf(message) & blockMaskOf(chip) : bytes[1]
    let address = ((high << 8) | bytes[dataStart - 1]) % chip.bytes
    if (accepted > dataStart && end !== 'stop') {
      const hint = end === 'start' && bytes.length === 3 ? ' The chip may be one with two address bytes.' : ''
      const write = `a write of ${plural(accepted - dataStart, 'byte')}`
      return complain(dataStart, `${write} has no STOP, so it is not taken as stored.${hint}`)
    }
    for (let at = dataStart; at < accepted; at++) {
      const offset = address % chip.pageBytes
      if (offset === 0 && at > dataStart) this.wraps++
      const time = positions[at] / this.sampleRate
      this.listener.access({ time, op: 'write', address, value: bytes[at], chip: base })
      address += ((offset + 1) % chip.pageBytes) - offset
    }
    if (accepted === bytes.length) return void this.counters.set(base, address)
    const refused = plural(bytes.length - accepted, 'byte')
    complain(accepted, `NACK in a write, so its last ${refused} went unstored. The chip may be write-protected.`)
  }
}
