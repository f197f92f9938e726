import fc from 'fast-check'
import { expect, it } from 'vitest'
import { EventFilter } from '@main/features/traffic/event-filter'
import { eventJson, secondsFrom } from '@main/features/traffic/event-lines'
import { JsonLines } from '@main/features/traffic/json-lines'
import { RowSet } from '@main/features/traffic/search/row-set'
import { MessageTable } from '@shared/protocols/bgapi/messages'
import { entriesOf } from '@shared/protocols/bgapi/silabs/api'
import { toHex } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { dongleSession, simulatedTraffic } from '../../support/bgapi'
import { decode } from '../../support/decode'
import { randomFrames } from '../../support/bgapi-random'

function valuesUnder(key, value) {
  if (typeof value !== 'object' || value === null) return []
  return Object.entries(value).flatMap(([name, inner]) =>
    name.toLowerCase() === key ? [inner].flat() : valuesUnder(key, inner),
  )
}

/** Each parameter's words, cut from the summary. */
function shownParams(summary, fields) {
  const names = ['unknown', 'encrypted'].includes(fields?.name) ? [] : Object.keys(fields?.params ?? {})
  const each = names.map((name) => `${name}=(.*?)`).join(', ')
  const cut = new RegExp(`^${each}(?:, cut short|, extra bytes \\w+)?(?: after [^,]+)?$`, 's').exec(summary)
  return names.map((name, at) => [name, cut[at + 1]])
}

/** Every row is written out in full, and read. */
function writtenOut({ bytes, fields, ...head }) {
  const hex = bytes && toHex(bytes)
  const line = `${head.direction ?? ''} ${head.name} ${head.summary} ${hex ?? ''}`.toLowerCase()
  const values = [{ ...head, bytes: hex }, fields]
  const shown = shownParams(head.summary, fields)
  const fitsAsShown = (key, text) =>
    shown.some(
      ([name, words]) =>
        name.toLowerCase() === key &&
        (typeof fields.params[name] !== 'number' || Number.isNaN(Number(text))) &&
        words.toLowerCase().includes(text),
    )
  const fitsAsSpelt = (key, text) =>
    key === undefined
      ? line.includes(text)
      : fitsAsShown(key, text) ||
        valuesUnder(key, values).some((value) =>
          typeof value === 'number'
            ? value === Number(text)
            : ['string', 'boolean'].includes(typeof value) && String(value).toLowerCase().includes(text),
        )
  const fits = ({ key, text }) =>
    fitsAsSpelt(key, text) || (/^[\da-f]{2}( [\da-f]{2})+$/.test(text) && fitsAsSpelt(key, text.replaceAll(' ', '')))
  return { line, values: [...values, Object.fromEntries(shown)], fits }
}

const leaves = (value) =>
  Object.entries(value ?? {}).flatMap(([key, inner]) =>
    typeof inner === 'object' ? leaves(inner) : inner === undefined ? [] : [[key.toLowerCase(), inner]],
  )

const API = {
  format: 1,
  name: 'test.xapi',
  device: 4,
  version: null,
  messages: `command 9 1 gatt gatt_put connection characteristic:handle value:bytes
response 9 1 gatt gatt_put result:status sent:u16
event 5 0 scanner scanner_report address:address rssi:dbm data:longAdvert
event 7 1 odd odd_numbers near2:i16 wide:i32 count:u32 huge:u64 low:i64 mac:mac ip:ipv4
event 7 2 odd odd_arrays first:bytes key:fixed:3 id:fixedUuid:2 second:longBytes last`,
}
const SILABS = { generation: 'silabs', api: [API] }
const faulty = { refused: 10, unanswered: 5, wrongPrefix: 5 }
const LINES = {
  'a dongle’s and a WiER’s line': () => decode('bgapi', [...dongleSession(), ...simulatedTraffic(1, faulty)]),
  'every Bluegiga message, with random values': () => decode('bgapi', randomFrames(new Random(5))),
  'Silicon Labs messages of every type, some short or long': () =>
    decode('bgapi', randomFrames(new Random(6), new MessageTable(entriesOf(API)).all, true), SILABS),
  'the same with no API file': () =>
    decode('bgapi', randomFrames(new Random(7), new MessageTable(entriesOf(API)).all, true), { ...SILABS, api: [] }),
}

it.each(Object.keys(LINES))('gives the rows that writing out each row gives, on %s', (name) => {
  const { events } = LINES[name]().session
  events.add('s2', {
    type: 'words',
    time: 9,
    name: 'Über',
    summary: 'say "ÄÖ" \\ K\n',
    fields: { list: ['Äb', 3, true] },
  })
  events.add('s2', {
    type: 'words',
    time: 9,
    name: 'plain',
    summary: 'it’s 3 \u212A µs',
    fields: { note: 'a’b \u212Ac' },
  })
  expect(events.length).toBeGreaterThan(150)
  const rows = Array.from({ length: events.length }, (_, index) => writtenOut(events.at(index)))

  // Words are cut from the rows themselves, so that most of them match somewhere.
  const word = fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat(24), fc.nat(9), fc.boolean()).map((numbers) => {
    const [row, leaf, start, length, kind, negated] = numbers
    const { line, values } = rows[rows.length - 1 - (row % rows.length)]
    const cut = (text) => text.slice(start % text.length, (start % text.length) + 1 + length) + (kind % 5 ? '' : 'a')
    const fields = leaves(values)
    const [key, value] = fields[leaf % fields.length]
    if (kind < 5) return { negated, text: cut(line) }
    const asHex = kind === 6 && Number.isInteger(value) && value >= 0
    const text = typeof value === 'number' ? (asHex ? `0x${value.toString(16)}` : String(value)) : cut(String(value))
    return { negated, key, text: text.toLowerCase() }
  })
  const typeable = word.filter(
    ({ key, text }) =>
      /^[^"-][^"]*$|^-\d+$/.test(text) &&
      (key === undefined ? !/^-|^\w{2,}:/.test(text) : /^[a-z]\w+$/.test(key) && !text.includes(':')),
  )

  fc.assert(
    fc.property(fc.array(typeable, { minLength: 1, maxLength: 2 }), (words) => {
      const typed = words.map(({ negated, key, text }) => `${negated ? '-' : ''}${key ? `${key}:` : ''}"${text}"`)
      const filter = new EventFilter(typed.join(' '), events)
      while (filter.advance() < 1);
      const wanted = rows.flatMap((row, index) => (words.every((one) => row.fits(one) !== one.negated) ? [index] : []))
      expect(filter.matches.join(), filter.text).toBe(wanted.join())
    }),
    { numRuns: 2 * fc.readConfigureGlobal().numRuns },
  )
})

it.each(Object.keys(LINES))('prints the same JSON from layouts as from described events, on %s', (name) => {
  const { events } = LINES[name]().session
  const lines = new JsonLines()
  const wanted = Array.from({ length: events.length }, (_, index) => {
    const event = events.emittedAt(index)
    lines.add(event, event.time / 3, 's1')
    return `${eventJson(event, event.time / 3, 's1')}\n`
  })
  expect(Buffer.concat(lines.take()).toString()).toBe(wanted.join(''))
})

it('rounds times to the nanosecond as toFixed does', () => {
  const time = fc.oneof(
    fc.double({ min: -10, max: 2e6 }),
    fc.nat(2e9).map((halves) => halves / 2e9),
  )
  fc.assert(fc.property(time, (one) => String(secondsFrom(0.1, one)) === String(Number((one - 0.1).toFixed(9)))))
})

it('keeps any rising rows, and finds them by number and by index', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(40_000)), fc.nat(50_000), (unsorted, index) => {
      const [indexes, set] = [unsorted.toSorted((one, other) => one - other), new RowSet()]
      for (const one of indexes) set.add(one)
      expect(indexes.map((_, row) => set.at(row))).toEqual(indexes)
      expect(indexes.map((_, row) => set.at(indexes.length - 1 - row))).toEqual(indexes.toReversed())
      expect(set.countBefore(index)).toBe(indexes.filter((one) => one < index).length)
    }),
  )
})
