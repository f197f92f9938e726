import type { Direction } from '../../model/event'
import { type Chunk, stateKey } from '../decoder'
import { EVENT_BIT, unsignedAt } from './codec'
import { type BgapiFrame, Framer } from './framer'
import type { Line } from './line'
import { isSound } from './recognise'
import { isCommonStart } from './silabs/search'

/** True while the bytes are read the other way round than the settings say. */
export const crossedState = stateKey<boolean>('bgapi.crossed')

export const SWAPPED_WIRES =
  'The wires are swapped: what was given as the module’s side is the host’s. They are read the other way round.'

export const opposite = (direction: Direction): Direction => (direction === 'rx' ? 'tx' : 'rx')

// Some frames that fit only one way: more than damage makes by chance.
const SURE_BYTES = 24
// Only its header speaks for an event that no table has, and a damaged command can fake one.
const UNKNOWN_EVENT_BYTES = 3
const MAX_WATCHED_BYTES = 4096

/** The bytes, read as if the wires were one way round. */
class Reading {
  soundBytes = 0
  private readonly telling = { bluegiga: 0, silabs: 0 }
  /** Responses whose result is no known code, as the values of a command would be. */
  strangeResults = 0
  readonly framers: Record<Direction, Framer>

  constructor(private readonly line: Line) {
    const framer = (direction: Direction) =>
      new Framer(direction, { frame: (frame) => this.count(frame, direction) }, 'auto', line)
    this.framers = { rx: framer('rx'), tx: framer('tx') }
  }

  /** The sound bytes that say who sent them. With no API file, a command and a response look alike. */
  get tellingBytes(): number {
    return this.telling[this.line.generation]
  }

  private count(frame: BgapiFrame, direction: Direction): void {
    if (!isSound(frame, direction)) return
    this.soundBytes += frame.wire.length
    const first = frame.wire[frame.start]
    if (frame.spec) this.telling[frame.generation] += frame.wire.length
    else if (first & EVENT_BIT && isCommonStart(first)) this.telling.silabs += UNKNOWN_EVENT_BYTES
    const result = frame.spec?.params.find(({ type }) => type === 'error')
    if (result && !result.names?.[unsignedAt(frame.bytes, result.offset, result.size)]) this.strangeResults++
  }
}

/**
 * Reads a line both ways round, until one way fits better. The chunks wait here meanwhile, since a command that is read
 * as a response gives findings that cannot be taken back.
 */
export class WireWatch {
  readonly held: Chunk[] = []
  private readonly straight: Reading
  private readonly crossed: Reading
  private readonly heard = new Set<Direction>()
  private bytes = 0

  /** `leastLead` is how many more bytes must fit the other way, where the line pauses before that is sure. */
  constructor(
    newLine: () => Line,
    private readonly leastLead: number,
  ) {
    this.straight = new Reading(newLine())
    this.crossed = new Reading(newLine())
  }

  get isFull(): boolean {
    return this.bytes >= MAX_WATCHED_BYTES
  }

  /** `direction` is the one that the chunk is taken to have so far. */
  add(chunk: Chunk, direction: Direction): void {
    this.held.push({ ...chunk, bytes: Uint8Array.from(chunk.bytes) })
    const bytes = chunk.bytes.subarray(0, MAX_WATCHED_BYTES)
    if (bytes.length === 0) return
    this.heard.add(direction)
    this.bytes += bytes.length
    this.straight.framers[direction].push(bytes)
    this.crossed.framers[opposite(direction)].push(bytes)
  }

  /** Whether the wires are crossed; null while the bytes do not tell. */
  verdict(paused: boolean): boolean | null {
    const { straight, crossed, bytes } = this
    if (paused)
      for (const { framers } of [straight, crossed]) for (const framer of Object.values(framers)) framer.settle()
    const lead = crossed.tellingBytes - straight.tellingBytes
    if (lead <= -SURE_BYTES) return false
    if (lead >= SURE_BYTES && crossed.soundBytes >= 0.7 * bytes) return true
    if (!paused) return null
    if (lead < 0) return false
    if (crossed.soundBytes < 0.9 * bytes) return null
    if (lead >= this.leastLead) return true
    const answeredFirst = [...this.heard].join() === 'rx,tx'
    return answeredFirst && straight.strangeResults > crossed.strangeResults ? true : null
  }
}
