import { expect, it } from 'vitest'
import { decode } from '../support/decode'
import { fieldsOf, logOf, MAY_30 } from '../support/eeprom'
import { reading, type Timing, waveform, writing } from '../support/i2c'
import { snoop } from '../support/snooper'
import { describeWith } from '../support/suites'

const printed = (traffic: string, timing?: Timing) => snoop(waveform(traffic, timing))
const ramp = (length: number) => Array.from({ length }, (_, at) => (at * 37) & 0xff)

describeWith(['avr'], 'the snooper sketch on a simulated ATmega328P', () => {
  it.each([{ clockHz: 10_000 }, { dataAt: 0.01 }, { dataAt: 0.5 }, { dataAt: 0.96 }])(
    'turns the monitor’s single bytes into a reading, with bus timing %j',
    (timing) => {
      const traffic = MAY_30.map((value, at) => `${writing(0x210 + at, [value])} S A4- P S A4+ P`).join(' ')
      const text = printed(traffic + ' ' + reading(0x210, [5]), timing)
      expect(text).toBe(`${logOf('write', 0x210, MAY_30)}R 210 05\n`)
      expect(fieldsOf('reading', decode('hl168y', [text]))).toMatchObject([{ slot: 64, systolic: 111 }])
    },
  )

  it.each([
    ['a page write that wraps', 'S A6+ FF+ 01+ 02+ P', 'W 3ff 01,W 3f0 02'],
    ['a read round the end of the chip', 'S A6+ FF+ Sr A7+ 01+ 02- P S A1+ 03- P', 'R 3ff 01,R 000 02,R 001 03'],
    ['a read from an unknown address', 'S A1+ 09- P', 'R ??? 09'],
    [
      'a start in mid-transfer, and another kind of device',
      'b0110 A0+ 05+ P S D0+ 00+ 01+ P S A0+ 11+ 06+ P',
      'W 011 06',
    ],
    ['a chip with E2 high, and a second chip', 'S AA+ 00+ 01+ P S A0+ 00+ 02+ P', 'W 100 01,! other chip'],
    ['writes that the chip does not store', 'S A0+ 00+ 01- P 5ms S A0+ 00+ 01+ Sr A0+ P', '! refused,! refused'],
    ['a missed clock pulse', 'S A0+ 00+ b0101010 P S A0+ 01+ 02+ P', '! framing,W 001 02'],
  ])('follows %s', (_case, traffic, expected) => {
    expect(printed(traffic).trim().split('\n').join()).toBe(expected)
  })

  it('keeps all of a read of the whole chip at 100 kHz', () => {
    expect(printed(reading(0, ramp(1024)))).toBe(logOf('read', 0, ramp(1024)))
  })

  it('counts what an overflow loses, and goes on rightly', () => {
    const text = printed(reading(0, ramp(1400)) + ' 600ms ' + writing(5, [6]))
    const [kept, lost, after] = text.split(/! overflow (\d+)\n/)
    const all = logOf('read', 0, ramp(1024)) + logOf('read', 0, ramp(1400).slice(1024))
    expect(kept).toBe(all.slice(0, (1400 - Number(lost)) * 9))
    expect(after).toBe('W 005 06\n')
  })

  it.each([250_000, 400_000, 1_000_000])('reports a fault on a bus at %i Hz, which is too fast for it', (clockHz) => {
    expect(printed(writing(16, [0x5a]) + '5ms ' + reading(16, [0x5a]), { clockHz })).toMatch(/^! /m)
  })
})
