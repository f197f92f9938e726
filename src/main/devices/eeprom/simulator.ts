import { z } from 'zod'
import { encodeUtf8 } from '@shared/util/bytes'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { snooperControls } from './settings'
import { SnoopedChip } from './snooped-chip'

export const controls = z.object({
  interval: z.number().min(0.05).max(3600).default(1).meta({ title: 'A log entry every', unit: 's' }),
  ...snooperControls.shape,
})

const IDENTITY = encodeUtf8('SIMULATED LOGGER')
const COUNTER_ADDRESS = 0x10
const LOG_ADDRESS = 0x40
const ENTRY_BYTES = 4

/** A data logger: reads its header, then writes entries round a ring, reads each back and counts it. */
export class LoggerSimulator implements Simulator {
  private readonly chip: SnoopedChip
  private entries = 0
  private waited = 0

  constructor(
    chipBytes: number,
    private readonly context: SimulatorContext<unknown, z.infer<typeof controls>>,
  ) {
    this.chip = new SnoopedChip(chipBytes, context)
    this.chip.cells.set([...IDENTITY, 0])
    this.chip.read(0, 2 * IDENTITY.length)
    this.chip.endBatch()
  }

  advance(seconds: number): void {
    this.waited += seconds
    if (this.waited >= this.context.controls().interval && !this.chip.busy) this.logEntry()
    this.chip.advance(seconds)
  }

  private logEntry(): void {
    const { chip } = this
    const address = LOG_ADDRESS + ((this.entries++ * ENTRY_BYTES) % (chip.cells.length - LOG_ADDRESS))
    const entry = Array.from({ length: ENTRY_BYTES }, () => this.context.random.below(256))
    chip.read(COUNTER_ADDRESS, 1)
    chip.write(address, entry)
    chip.read(address, ENTRY_BYTES)
    chip.write(COUNTER_ADDRESS, [this.entries & 0xff])
    chip.endBatch()
    this.waited = 0
  }
}
