import fc from 'fast-check'
import { expect, it } from 'vitest'
import { overloadWarning, startCommand } from '@shared/protocols/stm32-ecg/protocol'
import { parseHex } from '@shared/util/bytes'
import { decode, split, splitSizes } from '../../support/decode'
import { stm32Bytes } from '../../support/stm32'

const wave = (count: number, centre = 2200) =>
  Array.from({ length: count }, (_, at) => Math.round(centre + 80 * Math.sin(at / 9)))
const command = (text: string, time = 0) => ({ bytes: text, direction: 'tx' as const, time })

it.each([
  [1, 'ss0001ss'],
  [150, 'ss0150ss'],
  [1000, 'ss1000ss'],
])('starts %i Hz with exactly %s', (rate, text) => {
  expect(Buffer.from(startCommand(rate)).toString()).toBe(text)
})

it.each([
  ['5-byte', '32 30 34 38 00 35 31 32 00 00 30 00 32 00 00'],
  ['4-byte', '32 30 34 38 35 31 32 00 30 00 32 00'],
  ['LF', '32 30 34 38 0a 35 31 32 0a 30 0a'],
  ['CRLF', '32 30 34 38 0d 0a 35 31 32 0d 0a 30 0d 0a'],
  ['padded LF', '32 30 34 38 0a 35 31 32 0a 00 30 0a 00 0a 00'],
])('reads the %s form unaided', (_, hex) => {
  expect(decode('stm32-ecg', [parseHex(hex)])).toMatchObject({ values: { ecg: [2048, 512, 0] }, problems: [] })
})

it('reads any counts in any form at any split', () => {
  const counts = fc.array(fc.oneof(fc.nat(4095), fc.nat(120)), { minLength: 12, maxLength: 80 })
  const form = fc.constantFrom(
    (all) => stm32Bytes(all, 5),
    (all) => stm32Bytes(all, 4),
    (all) => all.join('\r') + '\r',
    (all) => all.join('\r\n') + '\r\n',
  )
  fc.assert(
    fc.property(counts, form, splitSizes, (ecg, print, sizes) => {
      expect(decode('stm32-ecg', split(print(ecg), sizes))).toMatchObject({ values: { ecg }, problems: [] })
    }),
  )
})

it.each([4, 5] as const)('notices a lost byte in the %i-byte form, and keeps later samples in place', (width) => {
  fc.assert(
    fc.property(fc.integer({ min: 60, max: 300 }), fc.integer({ min: 1100, max: 3900 }), (lost, centre) => {
      const counts = wave(160, centre)
      const { values, problems } = decode('stm32-ecg', [stm32Bytes(counts, width).filter((_, at) => at !== lost)])
      expect(problems).toEqual([expect.stringMatching(/slipped/)])
      expect(values.ecg).toHaveLength(160)
      expect(values.ecg.filter((value, at) => value !== counts[at]).length).toBeLessThanOrEqual(3)
    }),
  )
})

it('turns a corrupted field into one lost sample', () => {
  const bytes = stm32Bytes(wave(40), 4).fill(0xff, 81, 82)
  expect(decode('stm32-ecg', [bytes]).values.ecg).toEqual(wave(40).with(20, NaN))
})

it('finds the fields when it joins in mid-sample', () => {
  expect(decode('stm32-ecg', [stm32Bytes(wave(40)).subarray(2)]).values.ecg).toEqual(wave(40).slice(1))
})

it('takes the rate from the command, and leaves a gap between runs', () => {
  const run = (time) => ({ bytes: stm32Bytes(wave(100)), time })
  const { times } = decode('stm32-ecg', [command('ss0100ss'), run(0), command('ss00', 5), command('50ss', 5), run(5)])
  expect([times.ecg[99], times.ecg[101] - times.ecg[100]]).toEqual([expect.closeTo(0.99), expect.closeTo(0.02)])
  expect(times.ecg[100]).toBeGreaterThanOrEqual(5)
})

it('reports the command that a trailing newline spoils', () => {
  expect(decode('stm32-ecg', [command('ss0150ss\n'), command('ss0150ss')]).problems).toEqual([
    expect.stringMatching(/no start command/),
  ])
})

it('distrusts a rate beyond the link, by the form that it finds', () => {
  expect(overloadWarning(192, 9600)).toBeNull()
  expect(overloadWarning(500, 9600)).toMatch(/192 samples\/s.*Use 38400 baud/)
  const fault = (width) =>
    decode('stm32-ecg', [stm32Bytes(wave(30), width)], { rate: 240 }, { baudRate: 9600 }).session.channels[0].samples
      .timeFault
  expect([fault(4), fault(5)]).toEqual([null, expect.stringMatching(/19200 baud/)])
})
