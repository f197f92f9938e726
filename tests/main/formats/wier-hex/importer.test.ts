import { expect, it } from 'vitest'
import { toHex } from '@shared/util/bytes'
import { packet } from '../../../support/ble/packets'
import { tempFile } from '../../../support/clean-up'
import { readAll } from '../../../support/decode'

const lines = (counters: number[], separator = ' ') =>
  counters.map((counter) => toHex(packet(counter, 0xabc), separator))
const open = (text: string | Uint8Array, options: object = { device: 'wier', settings: { config: 0x85 } }) =>
  readAll(tempFile('log.txt', text), options)
const MILLIVOLTS_AT_GAIN_1 = (0xabc * 2420) / (2 ** 23 - 1)

it('scales a log by the stated byte, and takes a counter that returns to 0 for a restart', async () => {
  const { values, times, warnings, events } = await open(lines([500, 502, 0, 1]).join('\n'))
  expect(values.ecg[0]).toBeCloseTo(MILLIVOLTS_AT_GAIN_1, 9)
  expect([values.ecg.length, values.ecg.filter(Number.isNaN).length]).toEqual([15, 3])
  expect(times.ecg.at(-1)).toBeCloseTo(14 / 250, 9)
  expect([warnings, events.map(({ type }) => type)]).toEqual([[], ['loss', 'restart']])
})

it('reads the lines as tools print them, in UTF-16 too', async () => {
  const text = [
    '# bench 2',
    lines([0], '')[0].toUpperCase(),
    `Notification handle = 0x0019 value: ${lines([1])[0]} `,
    `I 10:15:02.123 Notification received from c8634ab1, value: (0x) ${lines([2], '-')[0]}`,
    `[0x${lines([3], ', 0x')[0]}]`,
    `RX ${lines([4], ':')[0]}`,
    `10:15:02.147 ${lines([5])[0]}`,
    `17,${lines([6], '')[0]},good`,
    `\x1b[32m${lines([7])[0]}\x1b[0m`,
  ].join('\r\n')
  const { values, events } = await open(Buffer.from(`\ufeff${text}`, 'utf16le'))
  expect([values.ecg.length, events]).toEqual([24, []])
})

it('follows a logged configuration write', async () => {
  const { values, warnings } = await open(['TX 85', ...lines([0, 1])].join('\n'), { device: 'wier' })
  expect([values.ecg[0], warnings]).toEqual([expect.closeTo(MILLIVOLTS_AT_GAIN_1, 9), []])
})

it('is recognised unaided, and says which configuration it assumed', async () => {
  const { session, warnings } = await open(lines([0, 1, 2, 3]).join('\n'), {})
  expect([session.format, warnings]).toEqual([
    'wier-hex',
    [expect.stringContaining('500 samples/s and gain 6 are assumed')],
  ])
})

it('names the line that is damaged, and counts its packet as lost', async () => {
  const { values, problems, warnings } = await open([...lines([0]), '80 00', 'oops', ...lines([2])].join('\n'))
  expect(problems).toEqual([
    'Line 2: A packet has 20 bytes, not 2.',
    expect.stringContaining('Line 3: "oops" is not hex'),
  ])
  expect([values.ecg.filter(Number.isNaN).length, warnings.length]).toEqual([3, 1])
})

it('refuses a file with no packet, and an endless line', async () => {
  await expect(open('hello\n')).rejects.toThrow('holds no WiER notification')
  await expect(open('80 '.repeat(5000))).rejects.toThrow('limit of 4096 characters')
})
