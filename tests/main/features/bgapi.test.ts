import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { systemClock } from '@main/system/clock'
import { forgetApiFiles, loadApiFile } from '@shared/api/bgapi'
import { notificationCapture } from '@shared/api/boards'
import { openFile } from '@shared/api/files'
import { startRecording, stopRecording } from '@shared/api/session'
import { configureSource, connectSource, recallDevice } from '@shared/api/sources'
import { countsState } from '@shared/protocols/bgapi/counts'
import { crossedState } from '@shared/protocols/bgapi/wires'
import { boardTemplates } from '@main/devices/board/shipped'
import { tempFile, tempFolder } from '../../support/clean-up'
import { cliJson, runCli } from '../../support/cli'
import { contents, readAll } from '../../support/decode'
import { openPty } from '../../support/pty'
import { api, API_PATH, asLog, crossed, efr32Traffic } from '../../support/silabs'
import { describeWith } from '../../support/suites'
import { openWorkbench } from '../../support/workbench'

const description = boardTemplates.get('example')
const namesIn = (session) => contents(session).events.flatMap(({ type, name }) => (type === 'bgapi' ? [name] : []))

const commandsIn = (session) =>
  session.sources
    .get('s1')
    .stateAt(countsState, Infinity)
    .messages.reduce((sum, { command }) => sum + command, 0)

async function withLoadedApi() {
  const first = openWorkbench()
  await first.call(loadApiFile, { path: first.bench.folder.grant('read', API_PATH) })
  await first.close()
  return openWorkbench(first.folder)
}

it('uses the remembered API file from a module’s first byte, and keeps it and the routes in the recording', async () => {
  const { bench, call, simulate, clock } = await withLoadedApi()
  const sourceId = await simulate('bgapi', {}, { plays: 'efr32-link' })
  await clock.advance(2.5)
  expect(namesIn(bench.live.session).slice(0, 2)).toEqual(['system_boot', 'system_hello'])
  await call(configureSource, { sourceId, settings: { payloads: [{ handle: 0x1b, description }] } })
  expect(commandsIn(bench.live.session)).toBe(5)
  await call(startRecording)
  const { path } = bench.live.recorder ?? { path: '' }
  await clock.advance(2)
  await call(stopRecording)

  const { session, values, warnings, problems } = await readAll(path)
  expect([new Set(namesIn(session)), warnings, problems]).toEqual([new Set(['gatt_characteristic_value']), [], []])
  expect(commandsIn(session)).toBe(0)
  expect(values.heart_rate).toEqual([72, 72])
  expect(values.ecg.length).toBeCloseTo(1000, -1)

  await call(configureSource, { sourceId, settings: { payloads: [] } })
  expect(bench.live.session.channels.map(({ name }) => name)).toEqual(['heart_rate'])
})

it('gives the board editor one handle’s notifications, and plots on through a change of settings', async () => {
  const { bench, call, simulate, clock } = await withLoadedApi()
  const sourceId = await simulate('bgapi', { payloads: [{ handle: 0x1b, description }] }, { plays: 'efr32-link' })
  await clock.advance(3.33)
  await call(configureSource, { sourceId, settings: { timeout: 2 } })
  await clock.advance(2)
  const stretches = bench.live.session.channels.map(({ name, samples }) => [name, samples.timeline.stretches.length])
  expect(Object.fromEntries(stretches)).toMatchObject({ ecg: 1, temp: 1, heart_rate: 1 })
  const { bytes, ends, keepsPackets } = await call(notificationCapture, { sourceId, handle: 0x12, side: 'received' })
  expect([keepsPackets, ends.length, bytes[1], bytes[ends[0] + 1]]).toEqual([true, 4, 72, 72])
})

it('keeps a long API file once a minute, not in each chunk, and finds it again after damage', async () => {
  const { call, simulate, clock } = openWorkbench()
  const filler = Array.from({ length: 250 }, (_, id) => `event 200 ${id} filler filler_${'x'.repeat(40)}${id} value`)
  const long = [{ ...api[0], messages: [api[0].messages, ...filler].join('\n') }]
  await simulate('bgapi', { api: long }, { plays: 'efr32-link' })
  const path = await call(startRecording)
  await clock.advance(62)
  await call(stopRecording)
  const bytes = readFileSync(path)
  expect(bytes.toString('latin1').split('filler_xxx').length - 1).toBe(2 * filler.length)
  expect(namesIn((await readAll(path)).session)).not.toContain('unknown')
  expect(statSync(path).size).toBeLessThan(2e6)

  bytes[bytes.indexOf('filler_xxx')] ^= 1
  writeFileSync(path, bytes)
  const names = namesIn((await readAll(path)).session)
  expect([names[0], names.at(-1)]).toEqual(['unknown', expect.stringMatching(/^(gatt|connection)_/)])
})

it('recognises a log whose tags are the other way round', async () => {
  const exchange = 'BLE RX: 04 00 00 00 02\nBLE TX: 00 06 00 02 31 32 33 34 35 36\n'
  const { session } = await readAll(tempFile('module.log', exchange.repeat(3)))
  expect(namesIn(session)).toEqual(Array(6).fill('system_address_get'))
  expect(session.warnings).toEqual([expect.stringMatching(/^The wires are swapped/)])
})

it('reads a log with the remembered API file, until that is forgotten', async () => {
  const { bench, call } = await withLoadedApi()
  const open = () => call(openFile, { path: bench.folder.grant('read', tempFile('log.txt', asLog(efr32Traffic(0.5)))) })
  await open()
  await expect.poll(() => bench.view.session.warnings).toEqual([])
  expect(bench.view.session.sources.get('s1')?.description.settings.api).toEqual(api)
  await call(forgetApiFiles)
  await open()
  expect([bench.opening, bench.view.session.warnings[0]]).toEqual([0, expect.stringMatching(/load sl_bt.xapi/)])
})

it('opens version 1 of the remembered files, and of a recording with an API file and a route', async () => {
  const folder = tempFolder()
  copyFileSync('tests/fixtures/bgapi/remembered-v1.json', join(folder, 'bgapi.json'))
  const { bench, simulate } = openWorkbench(folder)
  expect(bench.live.source(await simulate('bgapi')).settings.api).toMatchObject([
    { name: 'patch.xapi', version: '7.1.0' },
  ])
  const { session, values } = await readAll('tests/fixtures/bgapi/efr32-v1.mcap')
  expect([namesIn(session).includes('connection_opened'), values.temp[0]]).toEqual([true, expect.closeTo(36.6, 0)])
})

it('takes --api and --payload, and keeps them in an exported recording', async () => {
  const [recorded, copy] = ['plain.mcap', 'copy.mcap'].map((name) => join(tempFolder(), name))
  const { bench, simulate, clock } = openWorkbench()
  await simulate('bgapi', {}, { plays: 'efr32-link' })
  bench.live.startRecording(recorded)
  await clock.advance(2)
  await bench.live.stop()
  const [exported, refused] = await Promise.all([
    runCli('export', recorded, '--out', copy, '--api', API_PATH, '--payload', '0x1b=example'),
    runCli('decode', recorded, '--api', 'package.json'),
  ])
  expect(exported.code, exported.stderr).toBe(0)
  expect([refused.code, refused.stderr]).toEqual([
    1,
    expect.stringMatching(/cannot be used as an API file. It is not XML/),
  ])
  expect((await cliJson('decode', copy)).find(({ name }) => name === 'connection_opened')).toMatchObject({
    class: 'connection',
    params: { address: 'c0:ff:ee:00:00:21' },
  })
  expect(Object.keys((await readAll(copy)).values)).toEqual(expect.arrayContaining(['ecg', 'temp']))
})

describeWith(['socat'], 'a tap with swapped wires', () => {
  it('has no false finding before the swap or after it', async () => {
    const wires = { rx: await openPty(), tx: await openPty() }
    const { bench, call } = openWorkbench(undefined, systemClock)
    const link = { kind: 'tap', options: { path: wires.rx.path, otherPath: wires.tx.path, skewMs: 1000 } }
    const sourceId = await call(connectSource, { device: 'bgapi', settings: { api, timeout: 60 }, link })
    const { session } = bench.live
    const traffic = crossed(efr32Traffic(1.5))
    const isCrossed = () => session.sources.get(sourceId)?.stateAt(crossedState, Infinity)
    // The boot goes alone, since two ports keep no order and commands before a boot would rightly be missed.
    await wires.tx.write(traffic[0].bytes)
    await expect.poll(isCrossed).toBe(true)
    for (const { direction, bytes } of traffic.slice(1, 8)) await wires[direction].write(bytes)
    await expect.poll(() => namesIn(session).length).toBe(8)
    await call(configureSource, { sourceId, settings: { swapped: true } })
    for (const { direction, bytes } of traffic.slice(8)) await wires[direction].write(bytes)
    await expect.poll(() => namesIn(session).length).toBe(traffic.length)
    const remarks = contents(session).events.filter(({ severity }) => severity)
    expect([isCrossed(), session.warnings, remarks.map(({ name }) => name)]).toEqual([false, [], ['Swapped wires']])
    const recalled = await call(recallDevice, { link: { kind: 'tap', options: { path: wires.rx.path } } })
    expect(recalled).toMatchObject({ link, settings: { swapped: true } })
  })
})
