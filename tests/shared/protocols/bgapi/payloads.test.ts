import { describe, expect, it } from 'vitest'
import { Session } from '@main/recording/session'
import { countsState } from '@shared/protocols/bgapi/counts'
import { command, event } from '../../../support/bgapi'
import { later } from '../../../support/clean-up'
import { contents, decode, split } from '../../../support/decode'
import { api, crossed, efr32Traffic, rx, said } from '../../../support/silabs'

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

  const spoiled = (sent, change: 'lost' | 'gained') => ({
    ...sent,
    bytes:
      change === 'lost' ? sent.bytes.slice(0, -1) : Uint8Array.of(...sent.bytes.slice(0, -1), 0x55, sent.bytes.at(-1)),
  })

  it.each(['lost', 'gained'] as const)('leave a gap where a frame %s a byte, at any split', (change) => {
    const stream = (value) =>
      [0, 1, 2, 3, 4, 5].map((n) => at(n / 10, n === 3 ? spoiled(notify(value(n)), change) : notify(value(n))))
    const bytewise = (pieces) => pieces.flatMap((sent) => split(sent.bytes, [1]).map((bytes) => ({ ...sent, bytes })))
    const uncounted = { ...description, fields: [{ name: 'ecg', type: 'u16' }] }
    for (const cut of [(pieces) => pieces, bytewise]) {
      const rates = read(cut(stream((n) => `00 4${n}`)), { handle: 0x1b, profile: '2a37' })
      expect(rates.values).toEqual({ heart_rate: [64, 65, 66, NaN, 68, 69] })
      const plain = read(cut(stream((n) => `0${n} 01`)), { handle: 0x1b, description: uncounted })
      expect(plain.values).toEqual({ ecg: [256, 257, 258, NaN, 260, 261] })
    }
  })

  it('leave a gap in a WiER’s samples where a frame lost a byte', () => {
    const packets = [0, 1, 2, 3, 4, 5].map((n) => notify(`${'900000'.repeat(6)}000${n}`))
    packets[3].bytes = packets[3].bytes.filter((_, at, { length }) => at !== length - 20)
    const { ecg } = read(packets).values
    expect(ecg).toEqual([...Array(9).fill(ecg[0]), NaN, NaN, NaN, ...Array(6).fill(ecg[0])])
  })

  it('keep the last whole one where the capture ends within the next', () => {
    const pieces = [0, 1, 2, 3].map((n) => notify(`00 4${n}`))
    pieces[2].bytes = Uint8Array.of(...pieces[2].bytes, ...pieces.pop().bytes.slice(0, 6))
    expect(read(pieces, { handle: 0x1b, profile: '2a37' }).values).toEqual({ heart_rate: [64, 65, 66] })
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

const address = (peer: number) => `c0:ff:ee:00:00:${peer.toString(16).padStart(2, '0')}`
const LINK = { address_type: 0, conn_interval: 24, timeout: 400, latency: 0, bonding: 255 }
describe.each([
  {
    notify: CARRIERS['a BLED112 receives'],
    opens: (connection, peer) => event('connection_status', { connection, flags: 5, address: address(peer), ...LINK }),
    closes: (connection) => event('connection_disconnected', { connection, reason: 0 }),
  },
  {
    notify: receives,
    opens: (connection, peer) => said('event', 'connection_opened', { connection, address: address(peer) }),
    closes: (connection) => said('event', 'connection_closed', { connection }),
  },
])('traces follow the peer (generation %#)', ({ notify, opens, closes }) => {
  const strap = { handle: 0x1b, profile: '2a37' }
  const visit = (connection, peer, value) => [
    opens(connection, peer),
    notify(value, 0x1b, connection),
    closes(connection),
  ]
  const TEN = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]

  it('when two come back in the other order', () => {
    const pieces = [...visit(1, 1, '003c'), ...visit(2, 2, '0078'), ...visit(1, 2, '0079'), ...visit(2, 1, '003d')]
    expect(read(pieces, strap).values).toEqual({ heart_rate: [60, 61], 'heart_rate#2': [120, 121] })
  })

  it('through any number of connections', () => {
    expect(
      read(
        TEN.flatMap((n) => visit(n, 1, '003c')),
        strap,
      ).values,
    ).toEqual({ heart_rate: Array(10).fill(60) })
  })

  it('up to a limit that is told', () => {
    const { values, warnings } = read(
      TEN.flatMap((n) => visit(1, n, '003c')),
      strap,
    )
    expect([Object.keys(values).length, warnings]).toEqual([8, [expect.stringMatching(/^Only the first 8 peers/)]])
  })

  it('of a WiER too', () => {
    const samples = (connection, code) => [0, 1, 2].map((n) => notify(`${code.repeat(6)}000${n}`, 0x1b, connection))
    const first = [opens(1, 1), ...samples(1, '900000'), closes(1), opens(1, 2), ...samples(1, '700000')]
    const { ecg, ecg_2 } = read([...first, opens(2, 1), ...samples(2, '900000')]).values
    expect([ecg.map(Math.sign), ecg_2.map(Math.sign)]).toEqual([Array(18).fill(1), Array(9).fill(-1)])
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

  it('stay apart where a host sends each peer its own, and count once whichever gets a copy first', () => {
    const strap = { handle: 0x1b, profile: '2a37' }
    const own = [0, 1].flatMap((n) => [sends(`00 4${n}`), sends(`00 7${n}`, 0x1b, 2)])
    expect(read(own, strap).values).toEqual({ heart_rate: [64, 65], 'heart_rate#2': [112, 113] })
    const copies = [1, 2].flatMap((n) => [sends(`00 4${n}`, 0x1b, 2), sends(`00 4${n}`)])
    expect(read([sends('0040'), ...copies], strap).values).toEqual({ heart_rate: [64, 65, 66] })
  })

  it('that break their health profile are counted among the findings', () => {
    const { session } = read([receives('0048')], { handle: 0x1b, profile: '2a1c' })
    expect(session.sources.get('s1')?.stateAt(countsState, Infinity)?.findings).toEqual({ payload: 1 })
  })

  it('that give no trace are told the cause', () => {
    const strap = { handle: 0x1b, profile: '2a37' }
    const whole = receives('0048')
    const long = rx(`a00a0904 011b001b0000 020048 00`)
    expect(read([long, long, long], strap).warnings).toEqual([expect.stringMatching(/0x001b are longer than the API/)])
    expect(decode('bgapi', [whole, whole, whole], { payloads: [strap] }).warnings.at(-1)).toMatch(
      /cannot be found.*--api/,
    )
    expect(read([whole], { ...strap, side: 'sent' }).warnings).toEqual([expect.stringMatching(/received by.*not sent/)])
  })

  it('can be chosen on swapped wires with no second finding', () => {
    const link = { path: 'a', otherPath: 'b' }
    const session = new Session()
    later(() => session.close())
    const configure = (time, payloads) =>
      session.apply({
        kind: 'source',
        time,
        sourceId: 's1',
        device: 'bgapi',
        label: '',
        simulated: false,
        settings: { api, payloads },
        link,
      })
    configure(0, [])
    const traffic = crossed(efr32Traffic(4))
    for (const [index, sent] of traffic.entries()) {
      if (index === 40) configure(sent.time, [{ handle: 0x12, profile: '2a37' }])
      session.apply({ kind: 'bytes', sourceId: 's1', port: '', ...sent })
    }
    const { events, warnings } = contents(session)
    expect(events.filter(({ severity }) => severity).map(({ name }) => name)).toEqual(['Swapped wires'])
    expect(warnings).toEqual([expect.stringMatching(/^The wires are swapped/)])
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
