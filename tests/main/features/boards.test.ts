import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { boardTemplates, shippedBoards } from '@main/devices/board/shipped'
import { CAPTURE_BYTES, Deliveries } from '@main/features/boards/deliveries'
import { deliveriesOf } from '@shared/analysis/boards/capture'
import { proposeDescription } from '@shared/analysis/boards/propose'
import * as api from '@shared/api/boards'
import { openFile } from '@shared/api/files'
import { session, startRecording, stopRecording } from '@shared/api/session'
import { descriptionText } from '@shared/protocols/board/description-text'
import { parseDescription } from '@shared/protocols/board/layout'
import { openWorkbench } from '../../support/workbench'

const example = boardTemplates.get('example') as never

it('saves by name, asks before replacing, and keeps a name from leaving the folder', async () => {
  const { call, latest, folder } = openWorkbench()
  const save = (name: string, title: string, replace = false) =>
    call(api.saveBoard, { name, description: { ...(example as object), title }, replace })
  expect([await save('Patch µ', 'one'), await save('Patch µ', 'two')]).toEqual(['saved', 'taken'])
  expect(latest(api.savedBoards)).toMatchObject([{ name: 'Patch µ', description: { title: 'one' } }])
  await save('Patch µ', 'two', true)
  for (const name of ['../out', 'a:b', 'con', 'x.json', 'cyton']) await expect(save(name, 'x')).rejects.toThrow('name')
  await expect(call(api.saveBoard, { name: 'bad', description: { fields: [] } })).rejects.toThrow('format')
  await expect(call(api.deleteBoard, { name: '../settings' })).rejects.toThrow('No board')
  const path = join(folder, 'boards', 'Patch µ.json')
  expect(await call(api.importBoard, { path })).toMatchObject({ name: 'Patch µ', description: { title: 'two' } })

  writeFileSync(join(folder, 'boards', 'broken.json'), '{')
  await call(api.deleteBoard, { name: 'Patch µ' })
  expect([latest(api.savedBoards), readdirSync(join(folder, 'boards'))]).toEqual([[], ['broken.json']])
})

it('writes every shipped description so that it reads back the same', () => {
  for (const description of [...shippedBoards.values(), ...boardTemplates.values()])
    expect(parseDescription(descriptionText(description))).toEqual(description)
})

it('keeps the latest packets whole, within its bound', () => {
  const deliveries = new Deliveries()
  for (let count = 0; count < 5000; count++) deliveries.add(new Uint8Array(244).fill(count), count)
  const capture = deliveries.capture(true, 'last')
  expect(capture.bytes.length).toBe(CAPTURE_BYTES - (CAPTURE_BYTES % 244))
  expect(
    deliveriesOf(capture).every((packet, at) => packet.length === 244 && packet[0] === capture.times[at] % 256),
  ).toBe(true)
  expect(capture.times.at(-1)).toBe(4999)
})

it('changes the description during a recording, drops the lanes that it redefines, and loses no byte', async () => {
  const { call, latest, simulate, clock, folder } = openWorkbench()
  const sourceId = await simulate('olimex')
  const channels = () =>
    Object.fromEntries(latest(session).channels.map(({ name, samples }) => [name, Math.round(samples / 256)]))
  await call(startRecording)
  await clock.advance(3)
  const { description } = proposeDescription(await call(api.liveCapture, { sourceId }))
  expect(description).toMatchObject({ frameRate: 256, byteOrder: 'big' })

  const [sync, counter, first, second] = shippedBoards.get('olimex').fields
  const fields = [sync, counter, first, { ...second, scale: 2 }, { name: 'new', type: 'u16' }, { skip: 7 }]
  const changed = { ...shippedBoards.get('olimex'), fields } as never
  await call(api.useBoard, { sourceId, description: changed })
  await clock.advance(2)
  expect(latest(session).sources[0].device).toBe('board')
  expect(channels()).toEqual({ ch1: 5, ch2: 2, new: 2 })
  await call(stopRecording)

  const path = join(
    folder,
    'recordings',
    readdirSync(join(folder, 'recordings')).find((name) => name.endsWith('.mcap')),
  )
  await call(openFile, { path })
  expect(channels()).toEqual({ ch1: 5, ch2: 2, new: 2 })
  expect(latest(session).warnings).toEqual([expect.stringContaining('description changed at 0:03')])
  await call(openFile, { path, options: { device: 'board', sourceId, settings: { description: changed } } })
  expect([channels(), latest(session).warnings]).toEqual([{ ch1: 5, ch2: 5, new: 5 }, []])

  const { capture } = await call(api.fileCapture, { path, sourceId })
  expect(capture.bytes).toEqual((await call(api.liveCapture, { sourceId })).bytes)
  const raw = join(folder, 'raw.bin')
  writeFileSync(raw, capture.bytes)
  expect([...(await call(api.fileCapture, { path: raw, offset: 100 })).capture.bytes]).toEqual([
    ...readFileSync(raw).subarray(100),
  ])
})
