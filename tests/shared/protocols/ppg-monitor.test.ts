import { describe, expect, it } from 'vitest'
import { decode } from '../../support/decode'

const monitor = (text: string, settings = {}) => decode('ppg-monitor', [`\n${text}`], { rate: 100, ...settings })
const roles = ({ session }: ReturnType<typeof decode>) =>
  Object.fromEntries(session.channels.map(({ name, role, unit }) => [name, `${role} ${unit}`.trim()]))

describe('the pulse monitor', () => {
  it('knows its usual columns', () => {
    expect(roles(monitor('ppg:512,temp:24.3\n'.repeat(3)))).toEqual({ ppg: 'ppg', temp: 'none °C' })
    expect(roles(monitor('red:118545,IR:131500\n'.repeat(3)))).toEqual({ red: 'none', IR: 'ppg' })
    expect(roles(monitor('512\n'.repeat(3)))).toEqual({ ch1: 'ppg' })
  })

  it('takes the columns that the user maps', () => {
    const settings = { temperatureColumn: 'ch1', redColumn: 'ch2', infraredColumn: 'ch3' }
    expect(roles(monitor('24.3,118545,131500\n'.repeat(3), settings))).toEqual({
      ch1: 'none °C',
      ch2: 'none',
      ch3: 'ppg',
    })
    expect(roles(monitor('ppg:1,green:2\n'.repeat(3), { pulseColumn: 'green' }))).toEqual({ ppg: 'none', green: 'ppg' })
  })

  it('says so when a named column is not in the lines', () => {
    const settings = { redColumn: 'ch1', infraredColumn: 'IR' }
    expect(monitor('red:118545,ir:131500\n'.repeat(200), settings).warnings).toEqual([
      'No column is named "ch1". The lines have: red, ir.',
    ])
    expect(monitor('118545,131500\n'.repeat(200), { redColumn: 'ch1', infraredColumn: 'ch2' }).warnings).toEqual([])
  })

  it('reads DS1822 words printed in hex, signed or unsigned', () => {
    const words = ['0x07D0', '0x0191', '0x0008', '0', '0xFFF8', '-162', '65135', '0xFC90']
    const { values } = monitor(words.map((word) => `temp:${word}\n`).join(''), { temperatureForm: 'ds1822' })
    expect(values.temp).toEqual([125, 25.0625, 0.5, 0, -0.5, -10.125, -25.0625, -55])
  })

  it('gives no temperature for a number that is no word, and says why', () => {
    const { values, warnings } = monitor('temp:401\ntemp:24.3\ntemp:70000\n', { temperatureForm: 'ds1822' })
    expect(values.temp).toEqual([25.0625, NaN, NaN])
    expect(warnings).toEqual([expect.stringContaining('not a 16-bit word')])
  })
})
