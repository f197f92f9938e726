import { describe, expect, it } from 'vitest'
import { parseHex } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { command, response, type Sent } from '../../../support/bgapi'
import { decode } from '../../../support/decode'
import { api, rx, said, tx } from '../../../support/silabs'

const LIVE = { baudRate: 115200 }
const TAP = { path: 'a', otherPath: 'b' }
const BOOT = said('event', 'system_boot', { major: 7, minor: 1 })
const FORMS = {
  Bluegiga: { sent: '00 05 02 05 00 19 00 01 2a', back: '00 02 02 05 00 00', settings: {} },
  'Silicon Labs': { sent: '20 05 0a 0f 01 19 00 01 2a', back: '20 02 0a 0f 00 00', settings: { api } },
  'Silicon Labs with no API file': { sent: '20 05 0a 0f 01 19 00 01 2a', back: '20 02 0a 0f 00 00', settings: {} },
}

function follow(pieces: Sent[], settings = {}, link: object = LIVE) {
  const sorted = pieces.toSorted((one, other) => one.time - other.time)
  const { events } = decode('bgapi', [...sorted, { bytes: [], time: 999 }], settings, link)
  const findings = events.filter(({ type }) => type === 'finding').map(({ fields }) => fields)
  const responses = events.filter(({ fields }) => fields?.kind === 'response').map(({ fields }) => fields)
  const latencies = responses.map(({ latencyMs }) => latencyMs)
  const missing = findings.filter(({ code }) => code === 'missing-response').map(({ exchange }) => exchange)
  return { events, findings, responses, missing, latencies, shown: new Set(latencies.filter((ms) => ms !== null)) }
}

describe.each(Object.keys(FORMS))('equal commands 20 ms apart, to %s', (form) => {
  const { sent, back, settings } = FORMS[form]
  /** `change` gets each command and its response, 5 ms later, and gives what is on the line instead. */
  const stream = (change, count = 200): Sent[] =>
    Array.from({ length: count }, (_, at) => change([tx(sent, 1 + at / 50), rx(back, 1.005 + at / 50)], at)).flat()
  const withBytes = (piece: Sent, edit) => ({ ...piece, bytes: Uint8Array.from(edit([...piece.bytes])) })

  it('keep their latency after a response whose id was changed', () => {
    const pieces = stream(([out, answer], at) => [
      out,
      at === 20 ? withBytes(answer, (all) => all.with(3, 0x41)) : answer,
    ])
    const { shown, missing } = follow(pieces, settings)
    expect([shown, missing]).toEqual([new Set([5]), [21]])
  })

  it('show no wrong latency, whichever byte is added to a response or lost from a command', () => {
    const edits = [0x00, 0x20, 0x5a, 0xea].map((byte) => [1, (all) => all.toSpliced(1, 0, byte)])
    for (const place of [0, 1, 3]) edits.push([0, (all) => all.toSpliced(place, 1)])
    for (const [side, edit] of edits) {
      const pieces = stream((pair, at) => (at === 20 ? pair.with(side, withBytes(pair[side], edit)) : pair))
      const { latencies } = follow(pieces, settings)
      expect(latencies.filter((ms) => ms !== null && ms !== 5).length, String(edit)).toBeLessThan(2)
      expect(latencies.slice(-100)).toEqual(Array(100).fill(5))
    }
  })

  it('get their true latency from a module that has only slowed down', () => {
    const pieces = stream(([out, answer], at) => [out, at < 20 ? answer : { ...answer, time: out.time + 0.03 }])
    const { shown, missing } = follow(pieces, settings)
    expect([shown, missing]).toEqual([new Set([5, 30]), []])
  })

  it('show no latency while a backlog that is older than the timeout is worked off', () => {
    const pieces = stream(([out, answer], at) => [
      out,
      at < 20 || at > 94 ? answer : { ...answer, time: 2.892 + at / 1e5 },
    ])
    expect(follow(pieces, settings).shown).toEqual(new Set([5]))
  })

  it('are paired on a tap whose adapter on the host’s wire is 12 ms slower', () => {
    const pieces = stream(([out, answer]) => [{ ...out, time: out.time + 0.012 }, answer])
    const opening = form === 'Bluegiga' ? rx('80 03 02 02 01 00 01', 0) : BOOT
    const { responses, findings, shown } = follow([opening, ...pieces], settings, TAP)
    expect([findings, shown]).toEqual([[], new Set()])
    expect(responses.map(({ exchange }) => exchange)).toEqual(Array.from({ length: 200 }, (_, at) => at + 1))
  })
})

it('gives a response to the command whose handle it repeats', () => {
  const read = (handle, time) => command('attributes_read', { handle, offset: 0 }, time)
  const value = (handle, time) => response('attributes_read', { handle, offset: 0, result: 0, value: '00' }, time)
  expect(follow([read(1, 0), read(2, 1.2), value(1, 1.5), value(2, 1.505)]).latencies).toEqual([1500, 305])
  const lost = follow([read(1, 0), read(2, 0.001), read(3, 0.002), value(2, 0.015), value(3, 0.02)])
  expect([lost.latencies, lost.missing]).toEqual([[14, 18], [1]])
})

it('finds an overdue response in a log that is otherwise quiet', () => {
  const { missing, latencies } = follow([command('system_hello', {}, 0), response('system_hello', {}, 30)], {}, {})
  expect([missing, latencies]).toEqual([[1], [30_000]])
})

it('lists an unknown command before its rejection', () => {
  const hello = [command('system_hello', {}, 0), response('system_hello', {}, 0.002)]
  const { events, missing } = follow([...hello, tx('00 00 09 77', 1), rx('80 02 00 06 84 01', 1.04)])
  expect(events.slice(2, 4).map(({ name }) => name)).toEqual(['unknown', 'system_protocol_error'])
  expect(missing).toEqual([])
})

it('does not take damaged commands for swapped wires, with no API file', () => {
  for (let seed = 1; seed <= 40; seed++) {
    const random = new Random(seed)
    const pieces = Array.from({ length: 400 }, (_, at) => {
      const bytes = [
        ...parseHex('20 0c 0a 0f 01 19 00 08'),
        at & 255,
        at >> 8,
        ...Array.from({ length: 6 }, () => random.below(256)),
      ]
      const sent = { ...tx('', 1 + at / 50), bytes: Uint8Array.from(bytes.slice(Number(at % 40 === 20))) }
      return [sent, rx('20 02 0a 0f 00 00', 1.005 + at / 50)]
    })
    const { findings } = follow([BOOT, ...pieces.flat()], {}, {})
    expect(
      findings.map(({ code }) => code),
      String(seed),
    ).not.toContain('swapped-wires')
  }
})
