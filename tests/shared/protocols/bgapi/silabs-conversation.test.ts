import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { explainFrame } from '@shared/protocols/bgapi/describe'
import { handlesState } from '@shared/protocols/bgapi/handles'
import { moduleState } from '@shared/protocols/bgapi/module-state'
import { shareInFrames } from '@shared/protocols/bgapi/recognise'
import { wrap } from '@shared/protocols/bgapi/silabs/wrapper'
import { crossedState } from '@shared/protocols/bgapi/wires'
import { concatBytes, parseHex, toHex } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { dongleSession, type Sent, simulatedTraffic } from '../../../support/bgapi'
import { damaged, decode, split, splitSizes } from '../../../support/decode'
import { api, crossed, efr32Traffic, rx, said, tx } from '../../../support/silabs'

const TAP = { path: 'a', otherPath: 'b' }
const silence = (time: number) => ({ bytes: [], time })
const boot = (major = 7, minor = 1) => said('event', 'system_boot', { major, minor })
const fromModule = (traffic: Sent[]) => traffic.filter(({ direction }) => direction === 'rx').map(({ bytes }) => bytes)

function follow(pieces, settings = {}, link: object = { baudRate: 115200 }) {
  const result = decode('bgapi', pieces, settings, link)
  const findings = result.events.filter(({ type }) => type === 'finding')
  const rows = result.events.filter(({ type }) => type === 'bgapi')
  const state = (key) => result.session.sources.get('s1')?.stateAt<never>(key, Infinity)
  return { ...result, rows, findings, codes: findings.map(({ fields }) => fields?.code), state }
}

describe('a Silicon Labs module with no API file', () => {
  it('shows and pairs the frames, and says which file to load', () => {
    const { rows, findings, warnings, state } = follow([
      boot(9, 0),
      tx('20 02 05 03 01 01', 1),
      rx('20 02 05 03 00 00', 1.004),
      tx('20 00 05 05', 2),
      tx('20 01 01 01 00', 4),
      silence(9),
    ])
    expect(rows[2].fields).toMatchObject({
      kind: 'response',
      name: 'unknown',
      exchange: 1,
      latencyMs: 4,
      params: { class: 5, id: 3, payload: '0000' },
    })
    expect(findings.map(({ summary }) => summary)).toEqual(['The command of class 5, id 5 got no response within 1 s.'])
    expect(warnings).toEqual([
      expect.stringMatching(/load sl_bt.xapi .* protocol\/bluetooth\/api/),
      expect.stringMatching(/stack 9.0.0/),
    ])
    expect(state(moduleState)).toMatchObject({ generation: 'silabs', version: '9.0.0 build 0', activity: null })
  })

  it('gives a frame the time of its own bytes, although later ones bore it out', () => {
    expect(follow([0, 1, 2, 3].map((time) => rx('a0 01 01 07 05', time))).rows.map(({ time }) => time)).toEqual([
      0, 1, 2, 3,
    ])
  })

  it('is not seen in text, noise or small numbers', () => {
    const random = new Random(2)
    const noise = Uint8Array.from({ length: 4096 }, () => random.below(256))
    const texts = [toHex(noise, ' '), 'ecg 512 resp 300 \r\n'.repeat(200), ' '.repeat(4000), 'hp `a h\n'.repeat(500)]
    for (const bytes of [noise, ...texts.map((text) => Buffer.from(text))])
      expect(shareInFrames(bytes, 'rx')).toBeLessThan(0.2)
  })

  it('is found after a host has tried Bluegiga’s commands, and the other way round', () => {
    const tries = (hex: string) => [0, 2, 4, 6, 8].map((time) => tx(hex, time))
    expect(
      follow([...tries('00 00 00 01'), tx('20 00 01 00', 10), rx('20 02 01 00 00 00', 10.5)]).rows.at(-1)?.fields
        ?.latencyMs,
    ).toBe(500)
    expect(
      follow([...tries('20 00 01 00'), tx('00 00 00 01', 10), rx('00 00 00 01', 10.5)]).rows.at(-1)?.fields?.latencyMs,
    ).toBe(500)
  })
})

describe('a Silicon Labs module with its API file', () => {
  it('is simulated with no finding, and has its state and its handles', () => {
    const { codes, problems, warnings, state } = follow(efr32Traffic(2), { api })
    expect([codes, problems, warnings]).toEqual([[], [], []])
    expect(state(moduleState)).toMatchObject({
      connections: [{ address: 'c0:ff:ee:00:00:21', interval: 24, timeout: 400 }],
    })
    expect(state(handlesState)).toContainEqual({ owner: 1, handle: 0x12, uuid: '2a37', basis: 'discovered' })
  })

  it('is simulated with no file too', () => {
    const { codes, problems, rows } = follow(efr32Traffic(2, {}, null))
    expect([codes, problems]).toEqual([[], []])
    expect(rows.filter(({ fields }) => fields?.latencyMs === 10)).toHaveLength(7)
  })

  it('leaves a Bluegiga module as it is', () => {
    expect(follow(dongleSession(), { api }).events).toEqual(follow(dongleSession()).events)
  })

  it.each([
    [{ unanswered: 50 }, 'missing-response'],
    [{ rebootEvery: 1 }, 'unexpected-reboot'],
    [{ failedConnects: 100 }, 'connection-lost'],
  ])('shows the simulated fault %j as %s', (controls, code) => {
    expect(follow([...efr32Traffic(2, controls), silence(9)], { api }).codes).toContain(code)
  })

  it('names a status, also where it comes alone, and takes a deliberate end for none', () => {
    const { findings, rows } = follow(
      [
        said('command', 'connection_open'),
        rx('20 02 06 04 21 00'),
        said('event', 'connection_closed', { reason: 0x1013 }),
      ],
      { api },
    )
    expect(findings.map(({ summary }) => summary)).toEqual(['connection_open failed: invalid parameter (0x0021).'])
    expect(rows[1].fields).toMatchObject({ error: 'invalid_parameter', params: { result: 0x21 } })
  })

  it('holds the connection parameters to their rule', () => {
    const parameters = said('event', 'connection_parameters', { interval: 6, latency: 100, timeout: 100 })
    expect(follow([parameters], { api }).codes).toEqual(['connection-parameters'])
  })

  it('warns of another version', () => {
    expect(follow([boot()], { api }).warnings).toEqual([])
    expect(follow([boot(8, 0)], { api }).warnings).toEqual([
      expect.stringMatching(/runs stack 8.0.0, but patch.xapi describes 7.1.0/),
    ])
  })

  it('reports a short and a long payload once, marks each row, and goes on', () => {
    const [short, long] = [
      rx('a0 0b 06 00 ab f4 61 31 f6 4f 01 00 01 ff 04'),
      rx('a0 0a 06 02 01 18 00 00 00 90 01 00 fb 00'),
    ]
    const { rows, findings, problems } = follow([boot(), short, long, long, rx('a0 03 09 06 01 00 00')], { api })
    expect(rows.map(({ fields }) => fields?.misfit)).toEqual([undefined, 'short', 'long', 'long', undefined])
    expect(rows[1].fields?.params).toEqual({
      address: '4f:f6:31:61:f4:ab',
      address_type: 1,
      role: 0,
      connection: 1,
      bonding: 255,
      advertiser: 4,
    })
    expect(rows[2].summary).toMatch(/timeout=4000 ms, security_mode=0, extra bytes fb00$/)
    expect(findings.map(({ summary }) => summary)).toEqual([
      expect.stringMatching(/2 bytes short, and lacks sync/),
      expect.stringMatching(/2 bytes too long/),
    ])
    expect(problems).toEqual([])
  })

  it('names encrypted frames, and pairs them by their order', () => {
    const { rows, codes } = follow(
      [
        tx('60 09 c1 77 01 02 03 04 05 06 07 08 09', 0),
        rx('60 09 3e 91 f1 02 03 04 05 06 07 08 09', 0.002),
        silence(5),
      ],
      { api },
    )
    expect(rows.map(({ name, fields }) => [name, fields?.kind, fields?.latencyMs])).toEqual([
      ['encrypted', 'command', undefined],
      ['encrypted', 'response', 2],
    ])
    expect(codes).toEqual([])
  })

  it.each(['plain', 'crc'])('reads the %s wrapper', (wrapper) => {
    const names = ({ rows }) => rows.map(({ summary }) => summary)
    const wrapped = follow(efr32Traffic(1.5, { wrapper }), { api })
    expect(names(wrapped)).toEqual(names(follow(efr32Traffic(1.5), { api })))
    expect([wrapped.problems, wrapped.state(moduleState)]).toMatchObject([[], { wrapper }])
  })

  it('gives no values for a frame whose CRC is wrong', () => {
    const good = wrap(parseHex('a0 03 09 06 01 00 00'), 'crc')
    const { events } = follow([good.with(8, 0x21), good], { api })
    expect(events.map(({ summary }) => summary)).toEqual([
      expect.stringMatching(/CRC is wrong.* 11 bytes/),
      'connection=1, result=success',
    ])
  })
})

describe.each([
  ['with', api],
  ['without', null],
])('Silicon Labs frames %s a file', (_, files) => {
  const frames = fromModule(efr32Traffic(1.3))
  const [stream, real] = [concatBytes(frames), frames.map((bytes) => toHex(bytes))]

  it('are found from any byte on', () => {
    const starts = frames.map((_, index) => concatBytes(frames.slice(0, index)).length)
    for (let at = 0; at < 250; at += 2) {
      const found = follow([stream.subarray(at)], { api: files }).rows.map(({ bytes }) => toHex(bytes ?? []))
      expect(found, `from byte ${at}`).toEqual(real.filter((_, index) => starts[index] >= at))
    }
  })

  it('give the same rows at any split, whatever the damage, and every byte is in one', () => {
    const streams = [stream, concatBytes(fromModule(efr32Traffic(1.3, { wrapper: 'crc' })))]
    fc.assert(
      fc.property(fc.oneof(...streams.map((bytes) => damaged(bytes.subarray(0, 400)))), splitSizes, (bytes, sizes) => {
        const { events, problems } = follow([bytes], { api: files })
        expect(follow(split(bytes, sizes), { api: files }).events).toEqual(events)
        expect(problems.join()).not.toMatch(/decoder failed/)
        const rows = events.filter(({ type }) => type === 'bgapi' || type === 'problem')
        const sign = ({ summary }) => (summary.startsWith('The frame before') ? -1 : 1)
        expect(rows.reduce((sum, row) => sum + sign(row) * (row.bytes?.length ?? 0), 0)).toBe(bytes.length)
        for (const row of rows) expect(explainFrame(row).every(({ end }) => end <= (row.bytes?.length ?? 0))).toBe(true)
      }),
    )
  })
})

describe('swapped wires', () => {
  const LINES = {
    'a WiER’s line': [simulatedTraffic(1), null],
    'a dongle’s session': [dongleSession(), null],
    'an EFR32': [efr32Traffic(1.5), api],
    'an EFR32 with no file': [efr32Traffic(1.5), null],
    'an EFR32 in the wrapper': [efr32Traffic(1.5, { wrapper: 'crc' }), api],
  } as const

  it.each(Object.entries(LINES))(
    'of %s give one finding and no false one, on a tap and in a log',
    (_, [traffic, files]) => {
      for (const [link, direction] of [
        [TAP, 'auto'],
        [{}, 'both'],
      ] as const) {
        const settings = { api: files, direction }
        const right = follow(traffic, settings, link)
        const wrong = follow(crossed(traffic), settings, link)
        expect([right.state(crossedState), wrong.state(crossedState)]).toEqual([false, true])
        expect(wrong.events[0].fields?.code).toBe('swapped-wires')
        expect(wrong.events.slice(1)).toEqual(right.events)
        expect(follow(crossed(traffic), { ...settings, swapped: true }, link).events).toEqual(right.events)
        expect(follow(traffic, { ...settings, swapped: true }, link).state(crossedState)).toBe(true)
      }
    },
  )

  it('show in one exchange, even where the command is laid out like its response', () => {
    for (const exchange of [
      [tx('00 01 03 00 00'), rx('00 03 03 00 00 00 00')],
      [tx('00 02 06 01 02 02'), rx('00 02 06 01 00 00')],
      [tx('20 00 01 00'), rx('20 02 01 00 00 00')],
    ])
      expect(follow([...crossed(exchange), silence(0.2), silence(5)], {}, TAP).codes).toEqual(['swapped-wires'])
  })

  it('are not blamed for a bad command, a silent module or damage', () => {
    const refused = [tx('00 02 06 01 05 02'), rx('00 02 06 01 80 01'), silence(5)]
    expect(follow(refused, {}, TAP).codes).toEqual(['bad-parameter', 'failed-result'])
    expect(follow([tx('00 00 00 01'), silence(0.2), silence(5)], {}, TAP).codes).toEqual(['missing-response'])
    const random = new Random(4)
    const spoil = (sent: Sent) => ({
      ...sent,
      bytes: sent.bytes.map((byte) => (random.chance(0.02) ? random.below(256) : byte)),
    })
    for (const [traffic, files] of Object.values(LINES))
      for (let run = 0; run < 4; run++)
        expect(
          follow(
            traffic.flatMap((sent) => [spoil(sent), silence(sent.time)]),
            { api: files },
            TAP,
          ).codes,
        ).not.toContain('swapped-wires')
  })

  it('are seen on a tap of one wire', () => {
    const events = simulatedTraffic(1).filter(({ direction }) => direction === 'rx')
    const { codes, rows } = follow([...crossed(events), silence(9)], {}, { path: 'a', otherPath: '', direction: 'tx' })
    expect([codes[0], rows.length, codes.includes('missing-response')]).toEqual(['swapped-wires', events.length, false])
  })

  it('are followed when they are put right on a running line', () => {
    const traffic = simulatedTraffic(1.5)
    const { state, rows } = follow([...crossed(traffic.slice(0, 100)), ...traffic.slice(100)], {}, TAP)
    expect(state(crossedState)).toBe(false)
    expect(rows.slice(-100).map(({ direction }) => direction)).toEqual(
      traffic.slice(-100).map(({ direction }) => direction),
    )
  })
})

describe.each([
  ['its API file', { api }],
  ['none', {}],
])('damage that claims a long frame, with %s', (_, settings) => {
  const hellos = (from, count) =>
    Array.from({ length: count }, (_, at) => [
      tx('20 00 01 00', from + at * 0.03),
      rx('20 02 01 00 00 00', from + at * 0.03 + 0.01),
    ]).flat()
  const latenciesOf = ({ rows }) =>
    rows.filter(({ fields }) => fields.kind === 'response').map(({ fields }) => fields.latencyMs)

  it('holds no response back, whichever byte strays onto the module’s wire', () => {
    for (let stray = 0; stray < 256; stray++) {
      const pieces = [boot(), ...hellos(1, 3), rx(toHex([stray]), 1.5), ...hellos(2, 60), silence(9)]
      const result = follow(pieces, settings)
      expect([stray, result.codes, result.problems.length]).toEqual([stray, [], 1])
      expect(latenciesOf(result), String(stray)).toEqual(Array(63).fill(10))
    }
  })

  it('holds no command back after a length that was too short', () => {
    const miscounted = [tx('20 05 0a 02 0b 00 00 00 09 66 61 6b 65 20 6e 6f 64 65', 1), rx('20 02 0a 02 00 00', 1.01)]
    const result = follow([...hellos(0, 1), ...miscounted, ...hellos(2, 60), silence(9)], settings)
    expect([result.codes, latenciesOf(result)]).toEqual([[], Array(62).fill(10)])
  })
})
