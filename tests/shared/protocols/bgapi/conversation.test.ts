import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { deviceById } from '@main/devices/registry'
import { Random } from '@shared/util/random'
import { countsState } from '@shared/protocols/bgapi/counts'
import { handlesState } from '@shared/protocols/bgapi/handles'
import { activityText, moduleState } from '@shared/protocols/bgapi/module-state'
import { WIER } from '@shared/protocols/wier/profile'
import { parseHex, toHex } from '@shared/util/bytes'
import { command, dongleSession, event, response, type Sent, simulatedTraffic } from '../../../support/bgapi'
import { decode } from '../../../support/decode'

const LIVE = { baudRate: 115200 }
const TAP = { path: 'a', otherPath: 'b' }
const BOOT = { major: 1, minor: 3, patch: 2, build: 1, ll_version: 3, protocol_version: 1, hw: 1 }
const hello = (time = 0) => command('system_hello', {}, time)
const helloBack = (time = 0) => response('system_hello', {}, time)
const silence = (time: number) => ({ bytes: [], time })

function follow(pieces, settings = {}, link: object = LIVE) {
  const result = decode('bgapi', pieces, settings, link)
  const findings = result.events.filter(({ type }) => type === 'finding')
  const state = (key, time = Infinity) => result.session.sources.get('s1')?.stateAt<never>(key, time)
  const latencies = result.events
    .filter(({ fields }) => fields?.kind === 'response')
    .map(({ fields }) => fields?.latencyMs)
  return { ...result, findings, codes: findings.map(({ fields }) => fields?.code), state, latencies }
}

it('says whether a module has been heard, where its state has not shown', () => {
  const texts = [hello(), event('attributes_status', { handle: 1, flags: 1 })].map((piece) => {
    const { state } = follow([piece])
    return activityText(state(moduleState), state(countsState).messages)
  })
  expect(texts).toEqual(['not heard yet', 'heard, state unknown'])
})

describe('pairing commands and responses', () => {
  it('pairs a response that reaches a tap ahead of its command, and gives it no latency', () => {
    const failed = response('gap_end_procedure', { result: 0x181 }, 1)
    const pieces = [hello(0), helloBack(0.002), failed, command('gap_end_procedure', {}, 1.016)]
    const { events, latencies } = follow([...pieces, helloBack(2), hello(2.01), helloBack(3), hello(3.5)], {}, TAP)
    expect(events.map(({ fields }) => fields.exchange)).toEqual([1, 1, 2, 2, 2, 3, 3, 4, 5])
    expect(latencies).toEqual([2, null, null, null])
  })

  it('does not give a tap’s later responses to the command before, after one came far ahead', () => {
    const leads = [-0.005, 0.05, 0.008, 0.008, 0.008, -0.008, -0.008]
    const pieces = leads.flatMap((lead, at) => [hello(1 + at / 2), helloBack(1 + at / 2 - lead)])
    const { events, latencies, codes } = follow([...pieces.sort((a, b) => a.time - b.time), silence(9)], {}, TAP)
    expect([latencies, codes]).toEqual([[5, null, null, null, null, 8, 8], []])
    expect(events.map(({ fields }) => fields.exchange)).toEqual(leads.flatMap((_, at) => [at + 1, at + 1]))
  })

  it.each([0.01, 0.05])('blames the right one of equal commands %d s apart for a lost response', (period) => {
    const stream = (fate) =>
      Array.from({ length: 60 }, (_, at) => [
        hello(at * period),
        ...(at === 20 ? fate : [helloBack(at * period + 0.002)]),
      ])
        .flat()
        .sort((a, b) => a.time - b.time)
    const lost = follow([...stream([]), silence(9)])
    expect(lost.findings.map(({ fields }) => [fields.code, fields.exchange])).toEqual([
      ['early-command', 22],
      ['missing-response', 21],
    ])
    expect(new Set(lost.latencies)).toEqual(new Set([2]))
    // One that is only late is not missing, wherever it falls.
    for (const after of [0.0015, 0.006])
      expect(follow([...stream([helloBack(21 * period + after)]), silence(9)]).codes).toEqual(['early-command'])
  })

  it.each(['rx', 'tx'])('keeps its pairs, whichever byte strays onto %s', (direction) => {
    const hellos = (from) =>
      Array.from({ length: 40 }, (_, at) => [hello(from + at * 0.03), helloBack(from + at * 0.03 + 0.01)])
    for (let stray = 0; stray < 256; stray++) {
      const pieces = [...hellos(0).flat(), { direction, bytes: [stray], time: 1.5 }, ...hellos(2).flat(), silence(9)]
      const { latencies, codes } = follow(pieces)
      expect(latencies.filter((ms) => ms === null).length, String(stray)).toBeLessThan(4)
      // In front of a hello, 04 is a right prefix of packet mode.
      const due = stray === 4 && direction === 'tx' ? ['wrong-prefix', 'wrong-prefix'] : []
      expect([stray, new Set(latencies.filter(Boolean)), codes]).toEqual([stray, new Set([10]), due])
    }
  })

  it('pairs a polled command on a tap, however late each adapter is, within a fifth of the period', () => {
    const delays = fc.array(fc.tuple(fc.nat(100), fc.nat(100)), { minLength: 5, maxLength: 40 })
    fc.assert(
      fc.property(delays, (each) => {
        const pieces = each.flatMap(([out, back], at) => [
          hello(at / 2 + out / 1e3),
          helloBack(at / 2 + 0.0025 + back / 1e3),
        ])
        const { events, codes } = follow([...pieces.sort((a, b) => a.time - b.time), silence(99)], {}, TAP)
        expect(codes).toEqual([])
        expect(events.map(({ fields }) => fields.exchange)).toEqual(each.flatMap((_, at) => [at + 1, at + 1]))
      }),
    )
  })

  it('takes no notice of swapped wires on a port of the module’s own', () => {
    const { latencies, problems } = follow([hello(0), helloBack(0.002)], { swapped: true })
    expect([latencies, problems]).toEqual([[2], []])
  })

  it('gives each its latency when the host does not wait, and says that it did not', () => {
    const { events, codes, latencies, state } = follow([
      hello(0),
      command('gap_discover', { mode: 1 }, 0.001),
      helloBack(0.003),
      response('gap_discover', { result: 0 }, 0.006),
    ])
    expect(latencies).toEqual([3, 5])
    expect(events.filter(({ type }) => type === 'bgapi').map(({ fields }) => fields?.exchange)).toEqual([1, 2, 1, 2])
    expect(codes).toEqual(['early-command'])
    expect(state(countsState)).toMatchObject({ messages: [{ command: 1, response: 1, latency: { maxMs: 3 } }, {}] })
  })

  it('finds a missing response by silence, by a later response, and at the end of a log', () => {
    expect(follow([hello(), silence(0.5)]).codes).toEqual([])
    expect(follow([hello(), silence(1.2)]).findings[0].summary).toBe('system_hello got no response within 1 s.')
    const skipped = follow([hello(), command('gap_end_procedure'), response('gap_end_procedure', { result: 0 })])
    expect(skipped.findings.at(-1)?.summary).toMatch(/system_hello got no response although/)
    expect(follow([hello(NaN)], {}, {}).codes).toEqual(['missing-response'])
  })

  it('expects no response to a reset, nor on a tap of one direction', () => {
    expect(follow([command('system_reset', { boot_in_dfu: 0 }), silence(5)]).codes).toEqual([])
    expect(follow([hello(), hello(), silence(5)], {}, { path: 'a', otherPath: '', direction: 'tx' }).codes).toEqual([])
  })

  it('pairs a retry with its own response', () => {
    const { latencies, codes } = follow([hello(0), hello(0.5), helloBack(0.502)])
    expect([latencies, codes]).toEqual([[2], ['missing-response']])
  })

  describe('after a stall of the computer', () => {
    const send = (time: number) => command('attributes_send', { connection: 0, handle: 1, value: '00' }, time)
    const sent = (time: number) => response('attributes_send', { result: 0 }, time)
    const missing = (pieces, link = LIVE as object) =>
      follow(pieces, {}, link).codes.filter((code) => code === 'missing-response').length

    it('takes a streaming host’s next command for no retry', () => {
      expect(missing([send(0), send(0.01), sent(0.01), send(0.2), send(0.2), sent(0.2), sent(0.2), sent(0.2)])).toBe(0)
    })

    it('takes a backlog of responses for no lost one', () => {
      const prompt = [0, 1, 2, 3, 4].flatMap((at) => [send(at / 100), sent(at / 100)])
      expect(missing([...prompt, ...Array(60).fill(send(0.09)), ...Array(60).fill(sent(0.09))])).toBe(0)
    })

    it('finds every response of the simulator in one long step', () => {
      const device = deviceById('bgapi')
      const pieces: Sent[] = []
      let time = 0
      const simulator = device.createSimulator({
        wire: {
          send: (bytes, _, direction = 'rx') => pieces.push({ direction, bytes: bytes.slice(), time }),
          hangUp() {},
        },
        random: new Random(1),
        settings: {},
        controls: () => device.controls.parse({}),
        baudRate: null,
      })
      for (const step of [...Array(200).fill(0.01), 3, 0.01]) {
        time += step
        simulator.advance(step)
      }
      expect(pieces.filter((piece) => piece.time > 4).length).toBeGreaterThan(600)
      expect(missing(pieces)).toBe(0)
    })

    it.each([
      ['a response ahead of its command', [helloBack(1), hello(1.04), hello(2), helloBack(2.01)], 0],
      ['commands ahead of their responses', [hello(1), hello(3), helloBack(3.01), helloBack(3.01)], 0],
      ['a response that never came', [hello(1), hello(3), helloBack(3.01)], 1],
    ])('judges %s on a tap', (_, pieces, count) => {
      const opening = [event('system_boot', BOOT), silence(0.2)]
      expect(missing([...opening, ...pieces, silence(5)], TAP)).toBe(count)
    })
  })

  it('gets back in step after one lost response in a stream of equal commands', () => {
    const stream = Array.from({ length: 120 }, (_, at) => [
      hello(at / 100),
      ...(at === 50 ? [] : [helloBack(at / 100 + 0.001)]),
    ])
    const { latencies, codes } = follow(stream.flat())
    expect(latencies.at(-1)).toBe(1)
    expect(codes.filter((code) => code === 'missing-response')).toHaveLength(1)
  })

  it('finds no fault in the order in which two USB adapters deliver a sound conversation', () => {
    for (const phase of [0.002, 0.008, 0.015]) {
      const delivery = ({ time, direction }: Sent, offset = direction === 'tx' ? 0 : phase) =>
        Math.ceil((time + 1e-4 - offset) / 0.016) * 0.016 + offset
      const lumps = simulatedTraffic(1.5).map((sent) => ({ ...sent, time: delivery(sent) }))
      const pieces = [...lumps.toSorted((one, other) => one.time - other.time), silence(9)]
      expect(follow(pieces, {}, TAP).codes).toEqual(['connection-parameters'])
    }
    expect(follow([hello(0), hello(0.001), helloBack(0.06), helloBack(0.061)], {}, TAP).codes).toEqual([
      'early-command',
    ])
  })
})

describe('findings', () => {
  it('name a failed result', () => {
    const { findings, events } = follow([
      command('gap_discover', { mode: 1 }),
      response('gap_discover', { result: 0x0181 }),
    ])
    expect(findings[0].summary).toBe('gap_discover failed: device in wrong state (0x0181).')
    expect(events[1]).toMatchObject({ severity: 'error', fields: { error: 'device_in_wrong_state' } })
  })

  it('tell an unexpected reboot from power-up and from a reset', () => {
    const boot = event('system_boot', BOOT)
    expect(follow([boot, hello(), helloBack(), command('system_reset', { boot_in_dfu: 0 }), boot]).codes).toEqual([])
    expect(follow([hello(), helloBack(), boot]).codes).toEqual(['unexpected-reboot'])
  })

  it('hold the supervision timeout to its rule, which the WiER breaks', () => {
    const update = (timeout) =>
      follow([command('connection_update', { connection: 0, interval_min: 6, interval_max: 6, latency: 100, timeout })])
    expect(update(100).findings[0].summary).toMatch(/1000 ms must exceed .* = 1515 ms/)
    expect([update(151).codes, update(152).codes]).toEqual([['connection-parameters'], []])
  })

  it.each([
    [{ unanswered: 2 }, 'missing-response'],
    [{ refused: 2 }, 'failed-result'],
    [{ wrongPrefix: 2 }, 'wrong-prefix'],
    [{ wrongPrefix: 2 }, 'protocol-error'],
    [{ impatient: true }, 'early-command'],
    [{ rebootEvery: 1 }, 'unexpected-reboot'],
    [{ dropAfter: 1 }, 'connection-lost'],
  ])('show the simulated fault %j as %s, with no unreadable bytes', (controls, code) => {
    const { codes, problems } = follow(simulatedTraffic(2, controls))
    expect(codes).toContain(code)
    expect(problems).toEqual([])
  })
})

describe('the WiER’s PIC', () => {
  const tx = (hex: string) => ({ direction: 'tx', bytes: parseHex(hex), time: 0 })
  const rx = (hex: string) => ({ ...tx(hex), direction: 'rx' })
  const send = (counter: number) => tx(`1c 00180205 00 1900 14 ${'900000'.repeat(6)} 000${counter}`)

  it('gets one finding for never waiting, and its byte with gain code 7 sets the rate', () => {
    const { codes, session, warnings } = follow([
      rx('80080200 00 00 2100 0000 01 9d'),
      ...[0, 1, 2, 3].map(send),
      tx('09 00050200 1400 00 01 5a'),
      ...[4, 5].map(send),
      ...['05', '05', '05', '05', '00', '05', '05'].map((id) => rx(`000202${id} 0000`)),
    ])
    expect(codes.filter((code) => code !== 'wier-stream')).toEqual(['early-command'])
    expect(session.channels[0]).toMatchObject({ sampleRate: 250, length: 18 })
    expect(warnings.join()).toMatch(/gain 6 is assumed/)
  })

  it('is simulated as it was built: the battery is written, and samples do not wait', () => {
    const traffic = simulatedTraffic(2, { battery: 90 })
    expect(traffic.map(({ bytes }) => toHex(bytes))).toContain('0900050200140000015a')
    const { codes, state } = follow(traffic)
    expect(codes.filter((code) => code === 'early-command')).toHaveLength(1)
    expect(state(countsState)).toMatchObject({ wier: [{ missing: 0 }] })
  })
})

describe('the state', () => {
  it('follows advertising, the connection and its parameters', () => {
    const { state } = follow(simulatedTraffic(1))
    expect(state(moduleState, 0.1)).toMatchObject({
      activity: 'advertising',
      advertisingInterval: [32, 48],
      packetMode: true,
    })
    expect(state(moduleState)).toMatchObject({ activity: 'idle', connections: [{ interval: 24, timeout: 400 }] })
  })

  it('names handles from discovery', () => {
    const { state, events } = follow(dongleSession())
    expect(state(handlesState)).toContainEqual({ owner: 0, handle: 14, uuid: WIER.samples, basis: 'discovered' })
    expect(events.find(({ fields }) => fields?.handle === 3 && fields.kind === 'command')?.summary).toMatch(
      /Manufacturer/,
    )
  })
})

describe('WiER samples inside BGAPI', () => {
  const packet = (counter: number) => '900000'.repeat(3) + '800000'.repeat(3) + counter.toString(16).padStart(4, '0')
  const send = (handle: number, counter: number) =>
    command('attributes_send', { connection: 0, handle, value: packet(counter) })
  const configure = (handle: number, value: string) =>
    event('attributes_value', { connection: 0, reason: 0, handle, offset: 0, value })

  it.each([
    ['the published handles', 0x19, 0x21],
    ['another build’s handles', 0x2b, 0x30],
  ])('are scaled by the configuration on the wire, with %s', (_, samples, config) => {
    const { values, times, events, warnings } = follow([
      configure(config, '89'),
      ...[0, 1, 3].map((at) => send(samples, at)),
    ])
    expect(values.ecg[0]).toBeCloseTo((2 ** 20 * 2420) / (2 * (2 ** 23 - 1)), 9)
    expect(values.ecg.map(Number.isNaN).join()).toMatch(/^(false,){6}(true,){3}false,false,false$/)
    expect(times.resp[1] - times.resp[0]).toBeCloseTo(1 / 250, 9)
    expect(events.find(({ type }) => type === 'loss')?.summary).toMatch(/before the radio/)
    expect(warnings).toEqual([])
  })

  it('come from notifications too', () => {
    const { values, state } = follow(dongleSession())
    expect(values.ecg.length).toBeGreaterThan(30)
    expect(state(countsState)).toMatchObject({ wier: [{ side: 'received', missing: 0 }] })
  })

  it('warn where the configuration was not seen, unless it is stated', () => {
    const pieces = [5, 6, 7].map((at) => send(0x19, at))
    expect(follow(pieces).warnings).toEqual([expect.stringMatching(/are assumed/)])
    expect(follow(pieces, { config: 0x83 })).toMatchObject({
      warnings: [],
      times: { ecg: expect.arrayContaining([0.001]) },
    })
  })

  it('are not seen in other values of 20 bytes', () => {
    expect(follow([7, 7, 7, 900].map((counter) => send(0x19, counter))).values).toEqual({})
  })

  it('are counted apart where the PIC lost them and where the module refused them', () => {
    const { state, values, codes } = follow(simulatedTraffic(3, { loss: 5, refused: 10 }))
    const refused = codes.filter((code) => code === 'failed-result').length
    const missing = values.ecg.filter(Number.isNaN).length / 3
    expect(Math.min(refused, missing)).toBeGreaterThan(5)
    expect(state(countsState)).toMatchObject({ wier: [{ side: 'sent', missing, refused }] })
  })
})
