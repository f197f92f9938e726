import { describe, expect, it } from 'vitest'
import { command, event } from '../../../support/bgapi'
import { decode } from '../../../support/decode'
import { api, efr32Traffic, said } from '../../../support/silabs'

const description = {
  format: 'vitalbench-board',
  version: 1,
  title: 'Patch',
  frameRate: 10,
  framing: 'packet',
  byteOrder: 'little',
  fields: [
    { name: 'n', type: 'u8', counter: true },
    { repeat: 2, fields: [{ name: 'ecg', type: 'i16', scale: 0.5, unit: 'mV' }] },
  ],
}
const at = (time: number, sent) => ({ ...sent, time })
const CARRIERS = {
  'a BLE112 sends': (value, handle = 0x1b, connection = 1) => command('attributes_send', { connection, handle, value }),
  'a BLED112 receives': (value, atthandle = 0x1b, connection = 1) =>
    event('attclient_attribute_value', { connection, atthandle, type: 1, value }),
  'an EFR32 sends': (value, characteristic = 0x1b, connection = 1) =>
    said('command', 'gatt_server_send_notification', { connection, characteristic, value }),
  'an EFR32 receives': (value, characteristic = 0x1b, connection = 1) =>
    said('event', 'gatt_characteristic_value', { connection, characteristic, att_opcode: 0x1b, value }),
}
const [sends, receives] = [CARRIERS['an EFR32 sends'], CARRIERS['an EFR32 receives']]
const read = (pieces, ...payloads) => decode('bgapi', pieces, { api, payloads })

describe.each(Object.entries(CARRIERS))('notifications that %s', (_, notify) => {
  it('go to a board description, with a gap for a lost one', () => {
    const pieces = [
      at(0, notify('00 0200 0400')),
      at(0.1, notify('01 0600 feff')),
      at(0.2, notify('07 ffff ffff', 0x20)),
      at(0.3, notify('03 0a00 0c00')),
      at(0.4, notify('04 0e00 1000')),
    ]
    const { values, times } = read(pieces, { handle: 0x1b, description })
    expect(values).toEqual({ ecg: [1, 2, 3, -1, NaN, NaN, 5, 6, 7, 8] })
    expect(times.ecg[1] - times.ecg[0]).toBeCloseTo(0.05, 9)
  })

  it('go to a health profile', () => {
    const { values, times } = read([at(1, notify('00 48')), at(2, notify('01 2c01'))], {
      handle: 0x1b,
      profile: '2a37',
    })
    expect([values.heart_rate, times.heart_rate]).toEqual([
      [72, 300],
      [1, 2],
    ])
  })
})

describe('notifications', () => {
  const board = { handle: 0x1b, description }

  it('of a discovered health characteristic need no choice', () => {
    expect(read(efr32Traffic(3.1, { heartRate: 81 })).values).toEqual({ heart_rate: [81, 81] })
  })

  it('are not values that were read', () => {
    const answer = said('event', 'gatt_characteristic_value', { characteristic: 0x1b, att_opcode: 0x0b, value: '0048' })
    const { values, warnings } = read([answer, receives('0048', 0x20)], { handle: 0x1b, profile: '2a37' })
    expect([values, warnings]).toEqual([{}, ['No notification was seen on handle 0x001b. There are some on 0x0020.']])
  })

  it('of two peers, and of two handles, stay apart', () => {
    const pieces = [receives('00 0200 0200'), receives('00 0400 0400', 0x1b, 2), receives('00 0600 0600', 0x20)]
    expect(read(pieces, board, { ...board, handle: 0x20 }).values).toEqual({
      ecg: [1, 1],
      'ecg#2': [2, 2],
      ecg_20: [3, 3],
    })
  })

  it('count once where a host sends each subscriber a copy', () => {
    const pieces = ['00 0200 0400', '01 0600 0800'].flatMap((value) => [sends(value), sends(value, 0x1b, 2)])
    expect(read(pieces, board).values).toEqual({ ecg: [1, 2, 3, 4] })
  })

  it('count once where the module refuses one and its host tries again', () => {
    const answer = (result: number) => said('response', 'gatt_server_send_notification', { result })
    const pieces = [0x1a, 0x1a, 0, 0].flatMap((result) => [sends('0048'), answer(result)])
    expect(read(pieces, { handle: 0x1b, profile: '2a37' }).values).toEqual({ heart_rate: [72, 72] })
  })

  it('that do not fit give a finding and no samples', () => {
    const { values, events } = read([receives('00 02')], board)
    expect(Object.values(values).flat()).toEqual([])
    expect(events.at(-1)).toMatchObject({
      fields: { code: 'payload' },
      summary: expect.stringMatching(/^Handle 0x001b, read as Patch: /),
    })
  })

  it('of a WiER are found behind an EFR32 too', () => {
    const packets = [0, 1, 2].map((counter) => receives(`${'900000'.repeat(6)}000${counter}`))
    expect(read(packets).values.ecg).toHaveLength(9)
  })
})
