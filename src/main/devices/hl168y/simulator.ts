import { z } from 'zod'
import {
  CHIP_BYTES,
  COUNT_ADDRESS,
  encodeSlot,
  SLOT_BYTES,
  SLOT_COUNT,
  slotAddress,
} from '@shared/protocols/hl168y/slot'
import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { snooperControls } from '../eeprom/settings'
import { SnoopedChip } from '../eeprom/snooped-chip'

export const controls = z.object({
  interval: z.number().min(0.05).max(3600).default(3).meta({ title: 'A reading every', unit: 's' }),
  systolic: z.number().min(60).max(260).default(124).meta({ title: 'Systolic', unit: 'mmHg' }),
  diastolic: z.number().min(30).max(180).default(79).meta({ title: 'Diastolic', unit: 'mmHg' }),
  pulse: z.number().min(30).max(220).default(68).meta({ title: 'Pulse', unit: '/min' }),
  slots: z.int().min(1).max(SLOT_COUNT).default(SLOT_COUNT).meta({ title: 'Slots before reuse' }),
  ...snooperControls.shape,
})

const STORED_AT_START = 6
// The monitor's clock starts just before New Year, and moves half a day for each reading.
const FIRST_READING_MS = Date.UTC(2022, 11, 27, 7)
const HOUR_MS = 3_600_000
const SPREAD = 8

/** Shows its stored readings once, then takes and stores new ones. */
export class MonitorSimulator implements Simulator {
  private readonly chip: SnoopedChip
  private taken = 0
  private waited = 0

  constructor(private readonly context: SimulatorContext<unknown, z.infer<typeof controls>>) {
    const chip = (this.chip = new SnoopedChip(CHIP_BYTES, context))
    while (this.taken < STORED_AT_START) chip.cells.set(this.measure(), slotAddress(this.taken++))
    chip.cells[COUNT_ADDRESS] = this.taken
    chip.read(COUNT_ADDRESS, 1)
    chip.read(slotAddress(0), (STORED_AT_START + 1) * SLOT_BYTES)
    chip.endBatch()
  }

  advance(seconds: number): void {
    const { chip } = this
    const { interval, slots } = this.context.controls()
    this.waited += seconds
    if (this.waited >= interval && !chip.busy) {
      this.waited = 0
      chip.read(COUNT_ADDRESS, 1)
      chip.write(slotAddress(this.taken % slots), this.measure())
      chip.write(COUNT_ADDRESS, [Math.min(++this.taken, slots)])
      chip.endBatch()
    }
    chip.advance(seconds)
  }

  private measure(): number[] {
    const { random, controls: current } = this.context
    const near = (value: number): number => Math.round(value) + random.below(2 * SPREAD + 1) - SPREAD
    const date = new Date(FIRST_READING_MS + (this.taken * 12 + 2 * random.next()) * HOUR_MS)
    return encodeSlot({
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
      hour: date.getUTCHours(),
      minute: date.getUTCMinutes(),
      systolic: near(current().systolic),
      diastolic: near(current().diastolic),
      pulse: near(current().pulse),
    })
  }
}
