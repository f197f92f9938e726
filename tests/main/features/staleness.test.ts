import { copyFileSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { listLibrary, openFile, renameRecording } from '@shared/api/files'
import * as api from '@shared/api/session'
import { configureSource } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'
import { tempFolder } from '../../support/clean-up'
import { cliJson, runCli } from '../../support/cli'
import { fixturePath } from '../../support/data'
import { readAll } from '../../support/decode'
import { recordSimulated } from '../../support/recording'

const notesOf = (path: string) => `${path}.notes.json`
const GAIN = { channelId: 's1/ecg', setup: { gain: 1000 } }

describe('notes', () => {
  const record = (out: string, ...flags: string[]) =>
    runCli('record', '--device', 'text', '--simulate', '--seconds', '0.3', '--out', out, ...flags)

  function annotatedByTheFirstRelease() {
    const path = join(tempFolder(), 'run.mcap')
    copyFileSync(fixturePath('recording-v1.mcap'), path)
    copyFileSync(fixturePath('recording-v1.mcap.notes.json'), notesOf(path))
    return path
  }

  it('go with a recording that is overwritten', async () => {
    const path = annotatedByTheFirstRelease()
    await record(path, '--force')
    expect([await cliJson('info', path), readdirSync(dirname(path))]).toMatchObject([
      { note: '', markers: [] },
      ['run.mcap'],
    ])
  })

  it('are set aside when their recording has gone and a new one takes its name', async () => {
    const path = annotatedByTheFirstRelease()
    rmSync(path)
    await record(path)
    expect(readdirSync(dirname(path))).toEqual(['run.mcap', 'run.mcap.notes.json.old'])
  })

  it('do not apply to another recording that is moved over theirs', async () => {
    const { call, path } = await recordSimulated('text', 1)
    await call(openFile, { path })
    await call(api.setChannelSetup, GAIN)
    await call(api.setNote, { text: 'Old' })
    expect(await call(listLibrary)).toMatchObject([{ note: 'Old' }])
    renameSync((await recordSimulated('text', 1)).path, path)
    const { session, warnings } = await readAll(path)
    expect([session.channels[0].gain, warnings]).toEqual([1, [expect.stringMatching(/belong to an earlier recording/)]])
    expect(await call(listLibrary)).toMatchObject([{ note: '' }])
  })

  it('are not kept by the cache', async () => {
    const { bench, call, latest } = openWorkbench()
    const path = await call(api.startRecording)
    bench.live.submit({
      kind: 'source',
      time: 0,
      sourceId: 's1',
      device: 'text',
      label: '',
      simulated: false,
      settings: { rate: 100 },
      link: {},
    })
    const bytes = Buffer.from('ecg:1\n'.repeat(10))
    bench.live.submit({ kind: 'bytes', sourceId: 's1', time: 0, direction: 'rx', port: '', bytes })
    // Only a large file is cached.
    for (let megabyte = 0; megabyte < 9; megabyte++)
      bench.live.submit({ kind: 'marker-removed', time: 0, id: 'x'.repeat(1e6) })
    await call(api.stopRecording)
    const entries = [
      { kind: 'note', time: 0, text: 'Old' },
      { kind: 'setup', time: 0, ...GAIN },
    ]
    writeFileSync(notesOf(path), JSON.stringify({ version: 1, entries }))
    await call(openFile, { path })
    expect(latest(api.session)).toMatchObject({ note: 'Old', channels: [{ setup: { gain: 1000 } }] })
    const cached = readdirSync(bench.folder.path('cache'))
    rmSync(notesOf(path))
    await call(openFile, { path })
    expect([latest(api.session).note, latest(api.session).channels[0].setup]).toEqual(['', {}])
    expect([cached.length, readdirSync(bench.folder.path('cache'))]).toEqual([2, cached])
  })
})

describe('after Stop', () => {
  it('the note and the markers still reach the recording, through a rename, until a new note is begun', async () => {
    const { call, clock, simulate, latest } = openWorkbench()
    await simulate('text')
    await clock.advance(3)
    const first = await call(api.startRecording)
    await clock.advance(1)
    const [kept, removed] = [await call(api.putMarker), await call(api.putMarker)]
    await clock.advance(1)
    await call(api.stopRecording)
    await clock.advance(1)
    await call(api.putMarker, { id: kept.id, label: 'Lead moved' })
    await call(renameRecording, { path: first, name: 'run' })
    await call(api.removeMarker, { id: removed.id })
    await call(api.putMarker, { label: 'After the end' })
    await call(api.setNote, { text: 'Board 7' })
    await call(api.setChannelSetup, GAIN)
    expect(latest(api.benchStatus).stopped).toBe('run.mcap')
    await call(api.startNewNote)
    await call(api.setNote, { text: 'Board 8' })

    const { session } = await readAll(join(dirname(first), 'run.mcap'))
    expect([session.note, session.channels[0].gain]).toEqual(['Board 7', 1])
    expect(session.sortedMarkers()).toMatchObject([{ label: 'Lead moved', time: expect.closeTo(1, 1) }])
    expect(existsSync(notesOf(first))).toBe(false)
  })
})

it('keeps what the user added to a log when it is read again with other settings', async () => {
  const { call, latest, folder } = openWorkbench()
  const path = join(folder, 'log.txt')
  writeFileSync(path, 'a:1\n'.repeat(20))
  await call(openFile, { path, options: { device: 'text' } })
  await call(api.putMarker, { time: 3, label: 'Here' })
  await call(configureSource, { sourceId: 's1', settings: { rate: 10 } })
  expect(latest(api.session)).toMatchObject({ markers: 1, file: { unsavedEdits: 1 } })
  expect(readFileSync(path, 'utf8')).toHaveLength(80)
})
