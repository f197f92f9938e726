import fc from 'fast-check'
import { expect, it } from 'vitest'
import { HEALTH_PROFILES } from '@shared/protocols/gatt/health/profiles'
import { readHealthValue } from '@shared/protocols/gatt/health/read-value'
import { decode } from '../../../support/decode'

const uuid = fc.constantFrom(...HEALTH_PROFILES.keys())
const bytes = fc.uint8Array({ maxLength: 24, size: 'max' })

it('puts every byte in exactly one part, and gives values or says that they are too short', () => {
  fc.assert(
    fc.property(uuid, bytes, (uuid, bytes) => {
      const { parts, values, findings, samples } = readHealthValue(uuid, bytes)
      expect([...parts.map(({ start }) => start), bytes.length]).toEqual([0, ...parts.map(({ end }) => end)])
      expect(values === null).toBe(findings.some(({ code }) => code === 'too-short'))
      for (const { value, reason } of samples) expect(Number.isFinite(value)).toBe(reason === undefined)
    }),
  )
})

it('keeps percentages possible and times in order, whatever arrives', () => {
  fc.assert(
    fc.property(fc.array(fc.record({ port: uuid, bytes }), { minLength: 1, maxLength: 20 }), (pieces) => {
      const { values, times, problems, events } = decode(
        'gatt',
        pieces.map((piece, time) => ({ ...piece, time })),
      )
      expect(problems).toEqual([])
      expect(events.filter(({ type }) => type === 'gatt')).toHaveLength(pieces.length)
      expect([values.spo2, values.battery].flat().filter((value) => value < 0 || value > 100)).toEqual([])
      for (const own of Object.values(times)) expect(own).toEqual(own.toSorted((one, other) => one - other))
    }),
  )
})

it('spaces beats by their intervals, however late each notification is', () => {
  const beat = fc.record({ counts: fc.integer({ min: 300, max: 2000 }), delay: fc.nat(1000) })
  fc.assert(
    fc.property(fc.array(beat, { minLength: 2, maxLength: 30 }), (beats) => {
      let sum = 0
      const pieces = beats.map(({ counts, delay }) => ({
        port: '2a37',
        time: (sum += counts / 1024) + delay / 1000,
        bytes: [0x10, 60, counts & 0xff, counts >> 8],
      }))
      const { values, times } = decode('gatt', pieces)
      expect(values.rr).toEqual(beats.map(({ counts }) => (counts * 1000) / 1024))
      times.rr.slice(1).forEach((time, at) => expect(time - times.rr[at]).toBeCloseTo(values.rr[at + 1] / 1000, 6))
    }),
  )
})
