import fc from 'fast-check'
import { expect, it } from 'vitest'
import { WIER } from '@shared/protocols/wier/profile'
import { concatBytes } from '@shared/util/bytes'
import { configWrite, notification, packet } from '../../../support/ble/packets'
import { damaged, decode, split, splitSizes } from '../../../support/decode'

const CAPTURE = concatBytes(Array.from({ length: 12 }, (_, counter) => packet(counter, counter)))
const HANDOVER =
  '{"version":1,"config":130,"written":131,"expected":5,"contact":true,"gains":[6],"last":{"end":1,"arrival":0}}'
const TABLE =
  '{"version":1,"name":"n","address":"a","services":[{"uuid":"180f","characteristics":[{"uuid":"2a19","properties":["read"]}]}]}'

it('counts any pattern of losses exactly, from any counter', () => {
  fc.assert(
    fc.property(
      fc.nat(32_767).chain((n) => fc.constantFrom(n, 32_767 - (n % 200))),
      fc.array(fc.nat(300), { maxLength: 20 }),
      (first, gaps) => {
        let count = first
        const packets = [first, ...gaps.map((gap) => (count += gap + 1))].map((at) =>
          notification(packet(at, at), (at - first) * 0.006),
        )
        const { values } = decode('wier', packets)
        expect(values.ecg.length).toBe(3 * (count - first + 1))
        expect(values.ecg.filter(Number.isFinite).length).toBe(3 * packets.length)
      },
    ),
  )
})

it('gives the same for any split of a plain capture, also a damaged one', () => {
  expect(decode('wier', [CAPTURE]).values.ecg).toHaveLength(36)
  fc.assert(
    fc.property(damaged(CAPTURE), splitSizes, (bytes, sizes) => {
      const [whole, pieces] = [decode('wier', [bytes]), decode('wier', split(bytes, sizes))]
      expect([pieces.values, pieces.events]).toEqual([whole.values, whole.events])
    }),
  )
})

it('survives anything on any port, and time never runs backwards', () => {
  const ports = [
    WIER.samples,
    WIER.config,
    'table',
    'rssi',
    '2a19',
    '2a19/read',
    '2a19/subscribe',
    'gatt-footing',
    'wier-footing',
  ]
  const piece = fc.oneof(
    fc.nat(40).map((counter) => notification(packet(counter))),
    fc.nat(255).map((byte) => configWrite(byte)),
    fc.record({
      port: fc.constantFrom(...ports),
      direction: fc.constantFrom('rx' as const, 'tx' as const),
      bytes: fc.oneof(
        fc.uint8Array({ maxLength: 22 }),
        damaged(HANDOVER),
        damaged(TABLE),
        fc.constantFrom(HANDOVER, TABLE),
      ),
    }),
  )
  fc.assert(
    fc.property(fc.constantFrom('wier', 'gatt'), fc.array(piece, { maxLength: 40, size: 'max' }), (device, pieces) => {
      const { problems, times } = decode(
        device,
        pieces.map((chunk, at) => ({ ...chunk, time: at / 100 })),
      )
      expect(problems.join()).not.toContain('The decoder failed')
      expect(times.ecg ?? []).toEqual((times.ecg ?? []).filter(Number.isFinite).toSorted((one, other) => one - other))
    }),
  )
})
