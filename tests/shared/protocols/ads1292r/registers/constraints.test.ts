import { describe, expect, it } from 'vitest'
import { checkRegisters, UNKNOWN_BOARD } from '@shared/protocols/ads1292r/registers/constraints'
import { PARTS, REGISTERS } from '@shared/protocols/ads1292r/registers/description'
import { meaningOfSettings } from '@shared/protocols/ads1292r/registers/meaning'
import { notesOn } from '@shared/protocols/ads1292r/registers/notes'
import { PRESET_IDS, presetValues } from '@shared/protocols/ads1292r/registers/presets'
import { addressOf, differences, meaningOf, withRegister } from '@shared/protocols/ads1292r/registers/values'
import { DEFAULT_CONFIG } from '@shared/protocols/wier/config'
import { configNearest, wierRegisters } from '@shared/protocols/wier/registers'
import { parseHex, toHex } from '@shared/util/bytes'

const bytes = (text: string) => [...parseHex(text)]
const CLEAN = bytes('73 02 a0 10 00 00 00 00 00 02 03 0c')
const changed = (changes: object) =>
  Object.entries(changes).reduce((values, [name, value]) => values.with(addressOf(name), value), CLEAN)
const found = (values: number[], board = {}) =>
  checkRegisters(values, { ...UNKNOWN_BOARD, ...board }).map(({ severity, register }) => `${severity} ${register}`)

describe('the description of the registers', () => {
  it('gives each bit to one field or one fixed value', () => {
    expect(REGISTERS).toHaveLength(12)
    for (const { fields, ones, zeros } of REGISTERS) {
      const masks = [ones, zeros, ...fields.map(({ mask }) => mask)]
      expect([masks.reduce((sum, mask) => sum + mask), masks.reduce((all, mask) => all | mask)]).toEqual([0xff, 0xff])
    }
  })

  it('guards fixed and read-only bits', () => {
    const everyOne = (byte: number) => toHex(CLEAN.map((_, address) => withRegister(CLEAN, address, byte)[address]))
    expect(everyOne(0xff)).toBe('7387fbfdffffff3f40ff870f')
    expect(everyOne(0x00)).toBe('730080100000000000020100')
  })

  it('reads ProtoCentral’s values as gain 4, gain 12 and 135°', () => {
    const values = bytes('73 00 a0 10 40 60 2c 00 00 f2 03')
    expect(['DR', 'GAIN1', 'GAIN2', 'RESP_PH'].map((name) => meaningOf(values, name))).toEqual([
      '125 SPS',
      '4',
      '12',
      '135°',
    ])
    expect(found(values)).toEqual([])
    expect(notesOn(values)).toEqual(['Respiration is on, so channel 1 cannot carry ECG.'])
  })

  it('gives the datasheet’s figures', () => {
    const { sampleRate, bandwidth, channels } = meaningOfSettings(changed({ CH1SET: 0x10 }))
    expect([sampleRate, bandwidth]).toEqual([500, 131])
    expect(channels.map(({ microvoltsPerCount }) => microvoltsPerCount?.toFixed(5))).toEqual(['0.28849', '0.04808'])
    expect(channels[1].rangeMillivolts).toBeCloseTo(403.33, 2)
    expect(channels[1].noiseMicrovolts).toEqual({ rms: 0.9, peakToPeak: 5.6 })
    expect(meaningOfSettings(changed({ CONFIG1: 6, CONFIG2: 0xb0, CH2SET: 0x60 })).channels[1].noiseMicrovolts).toEqual(
      { rms: 33.8, peakToPeak: 362 },
    )
  })

  it('gives no scale for an external reference until its voltage is stated', () => {
    const values = changed({ CONFIG2: 0x80, CH1SET: 0x10 })
    expect(meaningOfSettings(values).channels[0].rangeMillivolts).toBeNull()
    expect(meaningOfSettings(values, 2.5).channels[0].rangeMillivolts).toBeCloseTo(2500)
  })

  it('finds differences in settings, not in status', () => {
    expect(differences(CLEAN, changed({ LOFF_STAT: 0x1f, GPIO: 0x0f, CH2SET: 0x60 }))).toEqual([
      { register: 'CH2SET', from: 0, to: 0x60, fields: [{ name: 'GAIN2', from: '6', to: '12' }] },
    ])
  })
})

describe('the constraints', () => {
  it.each([
    [{}, []],
    [{ ID: 0x00 }, ['error ID']],
    [{ ID: 0x51 }, ['advice ID']],
    [{ CONFIG1: 0x0a }, ['error CONFIG1']],
    [{ CONFIG1: 0x07 }, ['error CONFIG1']],
    [{ CONFIG2: 0x20 }, ['error CONFIG2']],
    [{ LOFF: 0x02 }, ['error LOFF', 'error LOFF']],
    [{ CH1SET: 0x70 }, ['error CH1SET']],
    [{ CH2SET: 0x0a }, ['error CH2SET']],
    [{ RLD_SENS: 0x40 }, ['error RLD_SENS']],
    [{ RESP1: 0x04, RESP2: 0x00 }, ['error RESP1', 'error RESP2']],
    [{ CH1SET: 0x80 }, ['error CH1SET']],
    [{ CH1SET: 0x81 }, []],
    [{ CH2SET: 0x03 }, ['error CH2SET']],
    [{ CH2SET: 0x13 }, []],
    [{ CH2SET: 0x05 }, ['error CH2SET']],
    [{ CH2SET: 0x05, CONFIG2: 0xa3 }, []],
    [{ CH1SET: 0x40, CH2SET: 0x09, RESP1: 0xea }, ['error CH2SET']],
    [{ ID: 0x52, RESP2: 0x07 }, ['error CH2SET']],
    [{ ID: 0x52, RESP2: 0x07, CH2SET: 0x81 }, []],
    [{ ID: 0x53, RESP1: 0x06 }, ['error RESP1', 'error RESP2']],
    [{ RESP1: 0x22, RESP2: 0x07 }, ['error RESP1']],
    [{ RESP1: 0x23, RESP2: 0x07, GPIO: 0x04 }, ['advice RESP1', 'advice GPIO']],
    [{ RESP1: 0xda, RESP2: 0x07, CH1SET: 0x20 }, []],
    [{ RESP1: 0xd6, RESP2: 0x07, CH1SET: 0x40 }, ['advice CH1SET', 'advice RESP1']],
    [{ RESP1: 0x42 }, ['advice RESP1']],
    [{ CONFIG2: 0xb0 }, ['advice CONFIG2']],
    [{ CONFIG2: 0x82 }, ['advice CONFIG2']],
    [{ LOFF_SENS: 0x01 }, ['error CONFIG2']],
    [{ LOFF_SENS: 0x01, LOFF: 0x11 }, []],
    [{ LOFF_STAT: 0x04 }, ['advice LOFF_STAT']],
    [{ LOFF_STAT: 0x40 }, ['advice LOFF_STAT']],
  ])('judge %j as %j', (changes, expected) => expect(found(changed(changes))).toEqual(expected))

  it.each([
    [{ CONFIG2: 0xb0 }, { supplyVolts: 3.3 }, ['error CONFIG2']],
    [{ CONFIG2: 0xb0 }, { supplyVolts: 5 }, []],
    [{ CONFIG2: 0x80 }, { externalReferenceVolts: 0 }, ['error CONFIG2']],
    [{ CONFIG2: 0x80 }, { externalReferenceVolts: 2.5 }, []],
    [{}, { clockKilohertz: 2048 }, ['error LOFF_STAT']],
    [{ LOFF_STAT: 0x40 }, { clockKilohertz: 2048 }, []],
  ])('judge %j on a board with %j as %j', (changes, board, expected) =>
    expect(found(changed(changes), board)).toEqual(expected),
  )

  it('do not call the reset values errors', () => {
    expect(found(bytes('73 02 80 10 00 00 00 00 00 00 02 0c'))).toEqual([
      'advice CONFIG2',
      'advice RESP1',
      'advice RESP2',
    ])
  })

  it('advise on the WiER’s respiration and right-leg drive', () => {
    expect(found(bytes('73 02 e0 10 00 00 30 0f 00 c2 83'))).toEqual([
      'advice CH1SET',
      'advice RLD_SENS',
      'advice RLD_SENS',
      'advice RESP1',
    ])
  })

  it('leave out the rules that rest on a register which was not given', () => {
    expect(found([0x52, 0x02, undefined, 0x10, 0x05])).toEqual([])
  })

  it('find no error in any preset for any part', () => {
    const all = PARTS.flatMap((part) => PRESET_IDS.flatMap((id) => found(presetValues(id, part))))
    expect(Math.min(PARTS.length, PRESET_IDS.length)).toBeGreaterThan(2)
    expect(all.filter((problem) => problem.startsWith('error'))).toEqual([])
  })
})

describe('the registers of a WiER', () => {
  it('are those that its firmware writes', () => {
    expect(toHex(wierRegisters(DEFAULT_CONFIG))).toBe('7302e0100000300f00c2830c')
    expect(toHex(wierRegisters({ ...DEFAULT_CONFIG, rate: 1000, gain: 12, test: true }))).toBe(
      '7303e3106565300f00c2830c',
    )
  })

  it('change only as far as the configuration byte reaches', () => {
    const nearest = (address: number, value: number) =>
      configNearest(wierRegisters(DEFAULT_CONFIG).with(address, value), DEFAULT_CONFIG)
    expect(nearest(4, 0x15)).toEqual({ ...DEFAULT_CONFIG, gain: 1, test: true })
    for (const unreachable of [nearest(1, 0x04), nearest(5, 0x71), nearest(9, 0x02)])
      expect(unreachable).toEqual(DEFAULT_CONFIG)
  })
})
