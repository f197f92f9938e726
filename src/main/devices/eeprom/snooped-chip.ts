import type { Access } from '@shared/protocols/eeprom/access'
import { BATCH_END, logText } from '@shared/protocols/eeprom/log-encoder'
import { encodeUtf8 } from '@shared/util/bytes'
import type { SimulatorContext } from '../../links/simulator/simulator'
import type { SnooperControls } from './settings'

export const SNOOPER_BAUD_RATE = 115200
const BITS_PER_CHARACTER = 10

/** A simulated EEPROM whose traffic goes out as the snooper prints it, no faster than its serial line. */
export class SnoopedChip {
  readonly cells: Uint8Array
  private unsent = ''
  private allowance = 0

  constructor(
    bytes: number,
    private readonly context: SimulatorContext<unknown, SnooperControls>,
  ) {
    this.cells = new Uint8Array(bytes).fill(0xff)
  }

  get busy(): boolean {
    return this.unsent !== ''
  }

  read(start: number, count: number): void {
    this.cells.subarray(start, start + count).forEach((value, at) => this.print('read', start + at, value))
  }

  write(start: number, values: readonly number[]): void {
    this.cells.set(values, start)
    values.forEach((value, at) => this.print('write', start + at, value))
  }

  endBatch(): void {
    this.unsent += BATCH_END
  }

  advance(seconds: number): void {
    const rate = (this.context.baudRate ?? SNOOPER_BAUD_RATE) / BITS_PER_CHARACTER
    this.allowance = Math.min(this.allowance + seconds * rate, this.unsent.length)
    const count = Math.floor(this.allowance)
    this.context.wire.send(encodeUtf8(this.unsent.slice(0, count)))
    this.unsent = this.unsent.slice(count)
    this.allowance -= count
  }

  private print(op: Access['op'], address: number, value: number): void {
    const { form, missed } = this.context.controls()
    if (!this.context.random.chance(missed / 100)) this.unsent += logText({ op, address, value }, form)
  }
}
