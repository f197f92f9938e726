import {
  Cell,
  type CellAccess,
  type ChipMap,
  type ChipSummary,
  MAX_HISTORY_ROWS,
  type Moment,
} from '@shared/api/eeprom'
import { type AccessEvent, cellKey } from '@shared/protocols/eeprom/access'
import { type ChipName, chipsState, DEFAULT_CHIP, sizeOf } from '@shared/protocols/eeprom/chips'
import type { FoundSlot } from '@shared/protocols/hl168y/dates'
import type { ReadingEvent } from '@shared/protocols/hl168y/slot-reporter'
import { firstIndexWhere } from '@shared/util/search'
import type { Session } from '../../recording/session'
import type { Source } from '../../recording/source'
import type { PageFile } from '../../recording/store/page-file'
import { AccessLog } from './access-log'

const MAX_LISTED_READINGS = 5000
const WRITE = 16
const CONTRADICTS = 32
/** A cell is marked "just changed" for this many operations. Logs have no times. */
const RECENT_STEPS = 16

/** One source's EEPROM through time, built from its events. */
export class MemoryIndex {
  readonly log: AccessLog
  /** The newest readings, each with the moment at which it was whole. */
  readonly readings: (FoundSlot & { readonly step: number })[] = []
  readingsLeftOut = 0
  private highestAddress = 0
  private eventsRead = 0

  constructor(
    private readonly session: Session,
    private readonly source: Source,
    pages: PageFile,
  ) {
    this.log = new AccessLog(pages)
  }

  get ready(): boolean {
    return this.eventsRead === this.session.events.length
  }

  /** Reads new events for a slice of time, so that acquisition goes on. */
  catchUp(sliceMs = 12): void {
    for (const deadline = performance.now() + sliceMs; !this.ready; this.eventsRead++) {
      if (this.eventsRead % 256 === 255 && performance.now() > deadline) return
      if (this.session.events.groupAt(this.eventsRead).sourceId !== this.source.id) continue
      const event = this.session.events.at(this.eventsRead)
      if (event.type === 'eeprom') this.addAccess(event)
      else if (event.type === 'reading') this.addReading(event)
    }
  }

  /** The moment after `step` operations; with null, at `position` on the session's axis. */
  moment(step: number | null, position: number): Moment {
    const { log, ready } = this
    const past = this.session.events.countUpTo(position)
    const reached = Math.min(
      log.length,
      step ?? firstIndexWhere(log.length, (index) => log.get('event', index) >= past),
    )

    return { step: reached, steps: log.length, time: reached > 0 ? log.get('time', reached - 1) : NaN, ready }
  }

  get chips(): ChipSummary[] {
    const { device, settings } = this.source.description
    const stated = (device === 'hl168y' ? DEFAULT_CHIP : settings.chip) as ChipName | null
    const found = this.source.stateAt(chipsState, Infinity) ?? []
    if (found.length > 0) return found.map(({ address, name, bytes }) => ({ address, name, bytes }))
    const needed = 2 ** Math.ceil(Math.log2(1 + this.highestAddress))
    return [{ address: null, name: stated, bytes: Math.max(needed, sizeOf(stated ?? DEFAULT_CHIP)) }]
  }

  map(moment: Moment, wanted: number | null): ChipMap {
    const { log, chips } = this
    const chip = chips.find(({ address }) => address === wanted) ?? chips[0]
    const [values, flags] = [new Uint8Array(chip.bytes), new Uint8Array(chip.bytes)]
    for (const [cell, index] of log.latestAt(moment.step)) {
      const address = cell - cellKey(chip.address, 0)
      if (address < 0 || address >= chip.bytes) continue
      const changedAt = log.get('changedAt', index)
      const recent = changedAt >= 0 && moment.step - changedAt <= RECENT_STEPS
      values[address] = log.get('value', index)
      flags[address] = (log.get('flags', index) & ~(WRITE | CONTRADICTS)) | (recent ? Cell.justChanged : 0)
    }
    return { ...moment, chips, chip, values, flags }
  }

  history({ step }: Moment, chip: number | null, address: number): CellAccess[] {
    const { log } = this
    const rows: CellAccess[] = []
    let index = log.latestAt(step).get(cellKey(chip ?? this.chips[0].address, address)) ?? -1
    for (; index >= 0 && rows.length < MAX_HISTORY_ROWS; index = log.get('previous', index)) {
      rows.push({
        step: index + 1,
        event: log.get('event', index),
        time: log.get('time', index),
        op: log.get('flags', index) & WRITE ? 'write' : 'read',
        value: log.get('value', index),
        changed: log.get('changedAt', index) === index,
        contradicts: (log.get('flags', index) & CONTRADICTS) !== 0,
      })
    }
    return rows
  }

  private addAccess({ time, fields }: AccessEvent): void {
    const { op, address, value, chip, expected, slotMask = 0 } = fields
    const { log } = this
    const cell = address === null ? -1 : cellKey(chip, address)
    const previous = log.newestIn(cell)
    const before = (field: 'flags' | 'value' | 'changedAt', otherwise: number): number =>
      previous < 0 ? otherwise : log.get(field, previous)
    // A first write counts as a change; a first read does not.
    const changed = before('value', op === 'write' ? -1 : value) !== value
    const kept = before('flags', 0) & (Cell.written | Cell.contradicted)
    const own =
      op === 'write' ? WRITE | Cell.written : kept | (expected === undefined ? 0 : CONTRADICTS | Cell.contradicted)
    const changedAt = changed ? log.length : before('changedAt', -1)
    log.add({ event: this.eventsRead, time, cell, value, flags: Cell.seen | own, slotMask, previous, changedAt })
    if (chip === undefined) this.highestAddress = Math.max(this.highestAddress, address ?? 0)
  }

  private addReading({ fields: { slot, written, ...reading } }: ReadingEvent): void {
    this.readings.push({ slot, written, reading, step: this.log.length })
    this.readingsLeftOut += this.readings.splice(0, this.readings.length - MAX_LISTED_READINGS).length
  }
}
