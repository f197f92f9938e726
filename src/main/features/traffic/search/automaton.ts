import { toHex } from '@shared/util/bytes'

const ASCII = 128
// How İ and the kelvin sign begin in UTF-8.
const LOWERS_TO_ASCII = [0xc4b0, 0xe284]

function hexMasksOf(needle: string): Int32Array {
  const places = Array.from({ length: 16 }, (_, digit) =>
    [...needle].reduce((mask, char, at) => mask | (Number(parseInt(char, 16) === digit) << at), 1 << needle.length),
  )
  return new Int32Array(256).map((_, byte) => ((places[byte >> 4] << 1) | 1) & places[byte & 15])
}

/**
 * Looks for one lower-case text in another that comes in pieces, in any case. A state is how many characters have
 * matched; once it is `found`, it stays so.
 */
export class Automaton {
  readonly found: number
  /**
   * For a short text of hex digits, by byte: bit n is set if the byte's two digits can end n + 1 matched characters.
   * The bit after the last carries a match that ended on the first digit.
   */
  readonly hexMasks: Int32Array | null
  /** For each state, where to go on from when the next character does not fit. */
  private readonly fallback: Uint16Array
  private readonly ascii: Uint16Array
  private readonly isAscii: boolean
  private readonly hexSteps = new Map<string, Uint16Array>()
  private readonly textSteps = new Map<string, Uint16Array>()

  constructor(readonly needle: string) {
    this.found = needle.length
    this.isAscii = /^[ -~]*$/.test(needle)
    this.hexMasks = /^[\da-f]{1,29}$/.test(needle) ? hexMasksOf(needle) : null
    this.fallback = new Uint16Array(this.found + 1)
    for (let state = 2; state <= this.found; state++)
      this.fallback[state] = this.step(this.fallback[state - 1], needle.charCodeAt(state - 1))
    this.ascii = new Uint16Array((this.found + 1) * ASCII).map((_, at) => {
      const code = at % ASCII
      return this.step(Math.floor(at / ASCII), code >= 65 && code <= 90 ? code + 32 : code)
    })
  }

  after(state: number, text: string): number {
    const lower = text.toLowerCase()
    for (let at = 0; at < lower.length; at++) {
      const code = lower.charCodeAt(at)
      state = code < ASCII ? this.ascii[state * ASCII + code] : this.step(state, code)
    }
    return state
  }

  /** -1 if that takes decoding: the bytes have a character past ASCII that may be in the text. */
  afterUtf8(state: number, bytes: Uint8Array, from: number, to: number): number {
    const { ascii, found } = this
    for (let at = from; at < to && state !== found; at++) {
      if (bytes[at] < ASCII) state = ascii[state * ASCII + bytes[at]]
      else if (this.isAscii && !LOWERS_TO_ASCII.includes((bytes[at] << 8) | bytes[at + 1])) state = 0
      else return -1
    }
    return state
  }

  /** The state after a fixed text, by the state before it. */
  stepsOver(text: string): Uint16Array {
    let steps = this.textSteps.get(text)
    if (!steps) this.textSteps.set(text, (steps = this.fallback.map((_, state) => this.after(state, text))))
    return steps
  }

  /** The state after `front` and a byte in hex, at 256 times the state before plus the byte. */
  stepsOverHex(front: string): Uint16Array {
    let steps = this.hexSteps.get(front)
    if (!steps) {
      steps = new Uint16Array((this.found + 1) * 256).map((_, at) => this.after(at >> 8, front + toHex([at & 255])))
      this.hexSteps.set(front, steps)
    }
    return steps
  }

  private step(state: number, code: number): number {
    if (state === this.found) return state
    while (state > 0 && this.needle.charCodeAt(state) !== code) state = this.fallback[state]
    return this.needle.charCodeAt(state) === code ? state + 1 : 0
  }
}
