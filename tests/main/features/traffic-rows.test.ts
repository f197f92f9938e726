import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { fetchFinalCounts } from '@shared/api/bgapi'
import { closeFile, exportPath, openFile, openText } from '@shared/api/files'
import { controlReplay, putMarker, session, startRecording, stopRecording } from '@shared/api/session'
import { sendBytes } from '@shared/api/sources'
import * as api from '@shared/api/traffic'
import { CAUSES, likelyCause } from '@shared/protocols/bgapi/causes'
import { ERROR_NAMES } from '@shared/protocols/bgapi/errors'
import { STATUS_NAMES } from '@shared/protocols/bgapi/silabs/status'
import { parseHex } from '@shared/util/bytes'
import { openWorkbench } from '../../support/workbench'

const LOG = `
10:00:00.000 TX 00 01 06 02 01
10:00:00.004 RX 00 02 06 02 81 01
10:00:01.500 TX 00 00 00 01
10:00:01.502 RX 00 00 00 01
10:00:02.000 TX 00 00 00 02`

function openBench() {
  const opened = openWorkbench()
  const rows = async (filter = '') => (await opened.call(api.fetchTraffic, { filter, offset: 0, count: 500 })).rows
  return { ...opened, rows }
}

it('gives the time since the row above in the filtered list', async () => {
  const { call, rows } = openBench()
  await call(openText, { text: LOG })
  expect((await rows('direction:tx')).map(({ since }) => since)).toEqual([NaN, 1.5, 0.5])
})

it('steps through the findings, with one stop for a failed response', async () => {
  const { call } = openBench()
  await call(openText, { text: LOG })
  const find = async (from, direction, filter = '') => (await call(api.findFault, { filter, from, direction }))?.index
  expect([await find(-1, 1), await find(2, 1), await find(6, 1), await find(6, -1), await find(2, -1)]).toEqual([
    2,
    6,
    undefined,
    2,
    undefined,
  ])
  expect(await find(-1, 1, 'direction:rx')).toBe(1)
})

it('exports and copies the filtered rows, with users’ text as text', async () => {
  const { call, latest } = openBench()
  await call(openText, { text: LOG })
  await call(api.setBookmark, { index: 1, on: true })
  const { id } = (await call(api.inspectEvent, { index: 1 })).bookmark
  await call(putMarker, { id, label: '=SUM(A1), "x"' })
  const saved = async (format, filter = 'direction:rx') => {
    const path = await call(exportPath, { name: `rows.${format}` })
    const text = readFileSync((await call(api.exportRows, { path, filter, format }))[0], 'utf8')
    const request = { sessionId: latest(session).id, filter, format }
    const first = await call(api.fetchRowText, { ...request, from: 0, to: 1 })
    expect(first.text + (await call(api.fetchRowText, { ...request, from: first.next })).text).toBe(text)
    return text.trimEnd().split('\n')
  }
  const cause = likelyCause('device_in_wrong_state')
  expect(await saved('csv')).toEqual([
    'row,time_s,since_previous_s,source,direction,name,severity,summary,cause,bytes,bookmark',
    `2,0.004,,s1,rx,gap_discover,error,result=device_in_wrong_state after 4 ms,"${cause}",00 02 06 02 81 01,"'=SUM(A1), ""x"""`,
    '5,1.502,1.498,s1,rx,system_hello,,after 2 ms,,00 00 00 01,',
  ])
  expect((await saved('txt'))[1]).toBe('    1.502000  rx  system_hello  after 2 ms  [00 00 00 01]')
  expect(JSON.parse((await saved('jsonl'))[0])).toMatchObject({ time: 0.004, params: { result: 0x181 }, cause })
  await expect(saved('csv', 'zebra')).rejects.toThrow('There are no rows to export.')
})

it('bookmarks one of two equal rows in a log with no times, and takes it away again', async () => {
  const { call, rows } = openBench()
  await call(openText, { text: 'TX 00 00 00 01\nRX 00 00 00 01\n'.repeat(2) })
  for (const on of [true, true]) await call(api.setBookmark, { index: 2, on })
  expect(await rows('is:bookmark')).toMatchObject([{ index: 2, bookmark: '#3 TX system_hello' }])
  await call(api.setBookmark, { index: 2, on: false })
  expect([await rows('is:bookmark'), (await rows('-is:bookmark')).length]).toEqual([[], 4])
})

it('keeps bookmarks with a recording that began in mid-conversation, and those added on replay', async () => {
  const { call, clock, simulate, rows } = openBench()
  await simulate('bgapi')
  await clock.advance(1)
  const path = await call(startRecording)
  await clock.advance(1)
  const marked = async () => {
    const found = await rows('is:bookmark')
    return Promise.all(found.map(async ({ index }) => (await call(api.inspectEvent, { index })).event.bytes))
  }
  // The command before each response tells which of the equal responses it is.
  const commands = async () => {
    const found = await rows('is:bookmark direction:rx')
    return Promise.all(found.map(async ({ index }) => (await call(api.inspectEvent, { index })).related[0].summary))
  }
  const last = (await call(api.countEvents)) - 1
  for (const index of [last - 40, last - 21, last]) await call(api.setBookmark, { index, on: true })
  const live = [await marked(), await commands()]
  expect(live.map(({ length }) => length > 0)).toEqual([true, true])
  await call(stopRecording)

  await call(openFile, { path })
  expect(await call(api.countEvents)).toBeLessThan(last)
  expect([await marked(), await commands()]).toEqual(live)
  await call(api.setBookmark, { index: 5, on: true })
  await call(closeFile)
  await call(openFile, { path })
  expect((await rows('is:bookmark')).map(({ index }) => index === 5)).toEqual([true, false, false, false])
})

it('finds the reply to the bytes just sent, with its likely cause', async () => {
  const { call, clock, simulate } = openBench()
  const sourceId = await simulate('bgapi', {}, { plays: 'dongle' })
  async function send(hex) {
    const sent = { sourceId, bytes: parseHex(hex), since: await call(api.countEvents) }
    expect(await call(api.fetchReply, sent)).toBeNull()
    await call(sendBytes, sent)
    await clock.advance(0.1)
    return call(api.fetchReply, sent)
  }
  expect(await send('00 00 06 04')).toMatchObject({
    sent: { name: 'gap_end_procedure' },
    answers: [{ summary: expect.stringContaining('device_in_wrong_state') }, { name: 'Failed result' }],
    cause: expect.stringContaining('nothing to stop'),
  })
  await send('00 01 06 02 01')
  expect(await send('00 00 06 04')).toMatchObject({ answers: [{ severity: undefined }], cause: null })
})

it('gets its reply on a line that is streaming', async () => {
  const { call, clock, simulate, rows } = openBench()
  const sourceId = await simulate('bgapi')
  await clock.advance(1)
  const sent = { sourceId, bytes: parseHex('04 00 00 00 01'), since: await call(api.countEvents) }
  await call(sendBytes, sent)
  await clock.advance(0.1)
  expect((await call(api.fetchReply, sent)).answers).toMatchObject([{ name: 'system_hello', direction: 'rx' }])
  expect(await rows('code:missing-response')).toEqual([])
})

it('gives causes only for statuses that a generation has, and each once', () => {
  const known = new Set([...Object.values(ERROR_NAMES), ...Object.values(STATUS_NAMES)])
  const names = CAUSES.flatMap(([list]) => list.split(' '))
  expect(names.filter((name, at) => !known.has(name) || names.indexOf(name) !== at)).toEqual([])
  expect(likelyCause(STATUS_NAMES[0x1a])).toBe(likelyCause(ERROR_NAMES[0x182]))
})

it('counts the findings of a whole file, wherever its position is', async () => {
  const { call } = openBench()
  await call(openText, { text: LOG })
  await call(controlReplay, { position: 0 })
  const { findings } = await call(fetchFinalCounts, { sourceId: 's1' })
  expect(findings).toEqual({ 'failed-result': 1, 'missing-response': 1 })
})

it('gives a reply with the event that ends its procedure, and one for each of two commands', async () => {
  const { call } = openBench()
  const log = `TX 00 03 04 04 00 10 00
RX 00 03 04 04 00 00 00
RX 80 05 04 01 00 02 04 10 00
TX 00 00 00 01
RX 00 00 00 01
TX 00 00 06 04
RX 00 02 06 04 81 01`
  await call(openText, { text: log })
  const reply = (hex) => call(api.fetchReply, { sourceId: 's1', since: 0, bytes: parseHex(hex) })
  const namesOf = ({ answers }) => answers.filter(({ direction }) => direction).map(({ name }) => name)
  const read = await reply('00 03 04 04 00 10 00')
  expect(namesOf(read)).toEqual(['attclient_read_by_handle', 'attclient_procedure_completed'])
  expect(read.answers[1].summary).toContain('read_not_permitted')
  expect(namesOf(await reply('00 00 00 01 00 00 06 04'))).toEqual(['system_hello', 'gap_end_procedure'])
})

it('goes on from where a log’s clock steps back, and says so', async () => {
  const { call, rows, latest } = openBench()
  const exchange = (stamp) => `${stamp}.000 TX 00 00 00 01\n${stamp}.003 RX 00 00 00 01\n`
  await call(openText, { text: ['02:59:58', '02:59:59', '02:00:00', '02:00:01'].map(exchange).join('') })
  expect((await rows()).map(({ time }) => Number(time.toFixed(3)))).toEqual([
    0, 0.003, 1, 1.003, 1.003, 1.006, 2.003, 2.006,
  ])
  expect(latest(session).warnings).toEqual([expect.stringMatching(/^At line 5 the log’s clock steps back/)])
})

it('names the source of a copied row when there are several, and counts both wires of a line', async () => {
  const { call, clock, simulate, latest } = openBench()
  for (const device of ['bgapi', 'bgapi']) await simulate(device)
  await clock.advance(4)
  const request = { sessionId: latest(session).id, filter: 'sourceid:s2 system_boot', format: 'txt', from: 0 }
  expect((await call(api.fetchRowText, request)).text).toMatch(/^s2 +[\d.]+ {2}rx {2}system_boot/)
  // A WiER's 500 samples a second are 167 commands of 29 bytes, and as many responses of 6.
  expect(latest(session).sources[0].link.bytesPerSecond / (167 * 35)).toBeCloseTo(1, 1)
})
