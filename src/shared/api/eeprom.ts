import { z } from 'zod'
import type { FoundSlot } from '../protocols/hl168y/dates'
import type { Lines } from '../protocols/i2c/find-lines'
import { command } from './contract'

export interface Probe {
  readonly bit: number
  readonly name: string
}

/** `file.details` of a sigrok capture. */
export interface CaptureDetails {
  readonly probes: readonly Probe[]
  readonly lines: Lines | null
  readonly sampleRate: number | null
  readonly samples: number
}

/** The flags of a cell. An unseen cell has none. */
export const Cell = { seen: 1, written: 2, justChanged: 4, contradicted: 8 } as const

export interface ChipSummary {
  /** The bus address, where the source tells it. */
  readonly address: number | null
  readonly name: string | null
  readonly bytes: number
}

/** A moment is a count of operations: the chip as it was after that many. */
export interface Moment {
  readonly step: number
  readonly steps: number
  /** Of the last of those operations. NaN where the source has no times. */
  readonly time: number
  /** False while a long session is still being indexed. Ask again to go on. */
  readonly ready: boolean
}

export interface ChipMap extends Moment {
  readonly chips: readonly ChipSummary[]
  readonly chip: ChipSummary
  readonly values: Uint8Array
  readonly flags: Uint8Array
}

export interface CellAccess {
  readonly step: number
  /** Its row among all events. */
  readonly event: number
  readonly time: number
  readonly op: 'read' | 'write'
  readonly value: number
  readonly changed: boolean
  readonly contradicts: boolean
}

export interface StoredSlot extends FoundSlot {
  /** The moment at which it was whole. */
  readonly step: number
  /** False once its slot has been written again or erased. */
  readonly current: boolean
}

export interface FaultySlot {
  readonly slot: number
  readonly status: 'partial' | 'invalid'
  readonly reason: string
}

export interface SlotTable extends Moment {
  readonly readings: readonly StoredSlot[]
  /** Old readings beyond the limit, which are only in the traffic. */
  readonly leftOut: number
  readonly faulty: readonly FaultySlot[]
  readonly empty: number
  /** The monitor's own count of readings, if that was seen. */
  readonly count: number | null
}

export const MAX_HISTORY_ROWS = 200

/** With `step` null, the moment is the position shown. */
const moment = z.object({ sourceId: z.string(), step: z.int().min(0).nullable() })
/** With `chip` null, the first chip. */
const chipAtMoment = moment.extend({ chip: z.int().nullable() })

export const fetchMap = command('eeprom.map', chipAtMoment).returns<ChipMap>()
/** The latest accesses up to the moment, newest first. */
export const fetchHistory = command('eeprom.history', chipAtMoment.extend({ address: z.int().min(0) })).returns<
  CellAccess[]
>()
export const fetchSlots = command('hl168y.slots', moment).returns<SlotTable>()
