import { expect, it } from 'vitest'
import { EventFilter } from '@main/features/traffic/event-filter'
import { Session } from '@main/recording/session'
import { restoreSnapshot, takeSnapshot } from '@main/recording/snapshot'
import { PAGE_BYTES, PageFile } from '@main/recording/store/page-file'
import { packFrame } from '@shared/protocols/bgapi/describe'
import { command, event, response } from '../../support/bgapi'
import { later, tempFolder } from '../../support/clean-up'
import { contents, decode } from '../../support/decode'

function search({ events }: Session, text: string) {
  const filter = new EventFilter(text, events)
  while (filter.advance() < 1);
  return filter.matches
}

const read = (time: number) => [
  command('attclient_read_by_handle', { connection: 0, chrhandle: 0x14 }, time),
  response('attclient_read_by_handle', { connection: 0, result: 0 }, time + 0.002),
]
const found = event('attclient_find_information_found', { connection: 0, chrhandle: 0x14, uuid: '192a' }, 1.5)
const conversation = () => decode('bgapi', [...read(1), found, ...read(2)])

it('describes a frame with what was known when it came, also from the cache', () => {
  const { session, events } = conversation()
  expect(events.map(({ fields }) => fields.attribute)).toEqual([undefined, undefined, '2a19', '2a19', '2a19'])
  expect(events[4]).toMatchObject({
    summary: 'connection=0, result=success after 2 ms',
    fields: { handle: 0x14, exchange: 2, latencyMs: 2, params: { connection: 0, result: 0 } },
  })
  const restored = new Session(session.pages)
  restoreSnapshot(restored, JSON.parse(JSON.stringify(takeSnapshot(session))))
  expect(contents(restored).events).toEqual(events)
})

it.each([
  ['direction:tx name:read', [0, 3]],
  ['attribute:2a19 -kind:event', [3, 4]],
  ['exchange:2', [3, 4]],
  ['latencyms:2', [1, 4]],
  ['time:1.5', [2]],
  ['chrhandle:0x14', [0, 2, 3]],
  ['summary:after', [1, 4]],
  ['bytes:192a', [2]],
  ['"2 ms 0003"', [1, 4]],
  ['kept:a', []],
])('finds %s in packed frames', (text, rows) => expect(search(conversation().session, text)).toEqual(rows))

it('keeps frames right past the limit of groups, and while the oldest are dropped', () => {
  const session = new Session(PageFile.temporary(tempFolder(), 40 * PAGE_BYTES))
  later(() => session.close())
  const name = 'attributes_read_type'
  for (let handle = 0; handle < 21_000; handle++) {
    const bytes = Uint8Array.of(0, 2, 2, 2, handle, handle >> 8)
    session.events.add('s1', packFrame({ time: handle, name, bytes, kept: { kind: 'command', name, handle } }))
  }
  const summaries = [0, 19_000, 20_500].map((index) => session.events.at(index).summary)
  expect(summaries).toEqual(['Too old to be kept', 'handle=0x4a38', 'handle=0x5014'])
  expect(['handle:0', 'handle:19000', 'handle:20500'].map((text) => search(session, text))).toEqual([
    [],
    [19_000],
    [20_500],
  ])
})
