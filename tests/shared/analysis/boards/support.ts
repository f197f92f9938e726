import { encodeFrame } from '@shared/protocols/board/encoder'
import { wireBytes } from '@shared/protocols/board/framing'
import { layoutOf } from '@shared/protocols/board/layout'
import { concatBytes } from '@shared/util/bytes'
import { Random } from '@shared/util/random'

export function captureOf(pieces: Uint8Array[], period = NaN, keepsPackets = false) {
  let end = 0
  const ends = Float64Array.from(pieces, ({ length }) => (end += length))
  return { bytes: concatBytes(pieces), ends, times: ends.map((_, at) => at * period), keepsPackets }
}

/** Frames whose values are noisy sines, each with its own size and pace. */
export function sineFrames(description, count: number, seed = 1, repeats = (_: number) => 0) {
  const layout = layoutOf(description)
  const random = new Random(seed)
  const waves = new Map<string, { size: number; step: number; phase: number }>()
  return Array.from({ length: count }, (_, index) => {
    const frame = encodeFrame(layout.kinds[0], repeats(index), ({ meaning, form, bits }) => {
      if (meaning.counter) return index
      const full = form === 'float' ? 100 : 2 ** (bits - 1)
      const fresh = {
        size: full * (0.1 + 0.6 * random.next()),
        step: 0.01 + 0.04 * random.next(),
        phase: 6 * random.next(),
      }
      const wave = waves.get(meaning.name) ?? fresh
      waves.set(meaning.name, wave)
      const value = wave.size * (Math.sin((wave.phase += wave.step)) + 0.003 * random.gaussian())
      return form === 'float' ? value : Math.round(value + (form === 'unsigned' ? full : 0))
    })
    return wireBytes(layout, frame)
  })
}
