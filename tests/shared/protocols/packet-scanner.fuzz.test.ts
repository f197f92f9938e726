import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { WIER_BOOT } from '@shared/protocols/ads1292r/registers/presets'
import { encodeFrame, encodeState } from '@shared/protocols/ads1292r/packets'
import { encodePacket, VARIANTS } from '@shared/protocols/protocentral/packets'
import { concatBytes } from '@shared/util/bytes'
import { damaged, decode, split, splitSizes } from '../../support/decode'

const twelve = (make: (at: number) => Uint8Array) => concatBytes(Array.from({ length: 12 }, (_, at) => make(at)))
const BRIDGE = concatBytes([
  encodeState({ tag: 1, result: 'done', version: 1, streaming: true, run: 1, registers: WIER_BOOT }),
  twelve((counter) => encodeFrame({ run: 1, counter, status: 0xc00000, ch1: counter * 0xa5a5, ch2: -counter })),
])
const SHIELDS = VARIANTS.map((variant) =>
  twelve((counter) =>
    encodePacket(variant, { counter, ecg: -1526 * counter, resp: 11, heartRate: 70, breathRate: 12 }),
  ),
)

describe.each([
  ['ads1292r', [BRIDGE]],
  ['protocentral', SHIELDS],
])('the decoder of %s', (device, samples) => {
  it('gives the same for any split of any input, and never fails', () => {
    for (const sample of samples) expect(Object.values(decode(device, [sample]).values)[0]).toHaveLength(12)
    fc.assert(
      fc.property(
        fc.oneof(fc.uint8Array({ maxLength: 700, size: 'max' }), ...samples.map(damaged)),
        splitSizes,
        (bytes, sizes) => {
          const [whole, pieces] = [[bytes], split(bytes, sizes)].map((input) => decode(device, input))
          expect([pieces.values, pieces.times, pieces.events]).toEqual([whole.values, whole.times, whole.events])
          expect(whole.problems.join()).not.toMatch(/decoder failed/)
        },
      ),
    )
  })
})

it('lets no damage to the bridge’s stream become a wrong sample', () => {
  const intact = decode('ads1292r', [BRIDGE]).values.ch1
  let kept = 0
  fc.assert(
    fc.property(damaged(BRIDGE), (bytes) => {
      const { ch1 = [] } = decode('ads1292r', [bytes]).values
      kept += ch1.filter(Number.isFinite).length
      const first = intact.indexOf(ch1[0])
      expect(ch1).toEqual(ch1.map((value, at) => (Number.isNaN(value) ? NaN : intact[first + at])))
    }),
  )
  expect(kept).toBeGreaterThan(intact.length)
})
