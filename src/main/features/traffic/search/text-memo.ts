import type { Piece } from '@shared/model/text-layout'
import type { Automaton } from './automaton'
import { Op, type Step } from './steps'

const NUMBER_BITS = 16
const BYTES_BITS = 13

/** An automaton's state after a value's text, by a hash of the step, the state before and the value. A clash replaces. */
export class TextMemo {
  private readonly numberKeys = new Int32Array(1 << NUMBER_BITS)
  private readonly numbers = new Float64Array(1 << NUMBER_BITS)
  private readonly numberStates = new Uint16Array(1 << NUMBER_BITS)
  private readonly bytesKeys = new Int32Array(1 << BYTES_BITS)
  private readonly bytes = Array<Uint8Array>(1 << BYTES_BITS).fill(new Uint8Array(0))
  private readonly bytesStates = new Uint16Array(1 << BYTES_BITS)

  constructor(private readonly automaton: Automaton) {}

  afterNumber({ tag, piece, op }: Step, state: number, value: number): number {
    const key = tag + state
    const whole = op === Op.latency ? value * 1000 + 0.5 : value
    const slot = ((Math.imul(key, 0x9e3779b1) >>> (32 - NUMBER_BITS)) + (whole | 0)) & ((1 << NUMBER_BITS) - 1)
    if (this.numberKeys[slot] !== key || this.numbers[slot] !== value) {
      this.numberKeys[slot] = key
      this.numbers[slot] = value
      this.numberStates[slot] = this.automaton.after(state, (piece as Extract<Piece, { kind: 'number' }>).text(value))
    }
    return this.numberStates[slot]
  }

  afterBytes({ tag, piece, size }: Step, state: number, bytes: Uint8Array, from: number): number {
    const key = tag + state
    let hash = Math.imul(key, 0x9e3779b1)
    for (let at = 0; at < size; at++) hash = Math.imul(hash ^ bytes[from + at], 0x9e3779b1)
    const slot = hash >>> (32 - BYTES_BITS)
    const known = this.bytes[slot]
    let same = 0
    if (this.bytesKeys[slot] === key && known.length === size) {
      while (same < size && known[same] === bytes[from + same]) same++
      if (same === size) return this.bytesStates[slot]
    }
    this.bytesKeys[slot] = key
    const copy = (this.bytes[slot] = bytes.slice(from, from + size))
    const text = (piece as Extract<Piece, { kind: 'bytes' }>).text(copy)
    return (this.bytesStates[slot] = this.automaton.after(state, text))
  }
}
