import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { MAX_KEPT_WORKSPACES } from '@main/features/workspace/kept-workspaces'
import { NO_FILTER } from '@shared/analysis/display-filter'
import { closeFile, openFile } from '@shared/api/files'
import { displayFilters, setDisplayFilter } from '@shared/api/filters'
import { clearBench } from '@shared/api/session'
import * as api from '@shared/api/workspace'
import { tempFolder } from '../../support/clean-up'
import { openWorkbench } from '../../support/workbench'

const FIXTURE = 'tests/fixtures/workspaces-v1.json'
const MONITOR = { highPassHz: 0.5, lowPassHz: 40, notchHz: 50 }
const USUAL = api.usualArrangement()
const FOLDED = { ...USUAL.panes, side: { pixels: 420, folded: true } }

function open(folder = tempFolder()) {
  const workbench = openWorkbench(folder)
  const { call, latest, simulate, clock } = workbench
  return {
    ...workbench,
    async connect(device: string) {
      const sourceId = await simulate(device)
      await clock.advance(1)
      return sourceId
    },
    openCopy: (path: string) => call(openFile, { path: workbench.bench.folder.grant('read', path) }),
    arrange(plot, panes = USUAL.panes) {
      const { stamp, plot: before } = latest(api.workspace)
      return call(api.arrangeWorkspace, { stamp, plot: { ...before, ...plot }, panes })
    },
    stored: () => JSON.parse(readFileSync(join(folder, 'workspaces.json'), 'utf8')).workspaces,
  }
}

it('reads version 1, and gives a board its lanes, panes and filters under its new source id', async () => {
  const folder = tempFolder()
  copyFileSync(FIXTURE, join(folder, 'workspaces.json'))
  const { connect, call, latest } = open(folder)
  await connect('wier')
  expect(latest(api.workspace)).toMatchObject(USUAL)
  await call(clearBench)

  expect(await connect('ads1292r')).toBe('s2')
  const { plot, panes } = latest(api.workspace)
  expect(plot).toEqual({
    lanes: [{ channelIds: ['s2/ch2', 's2/ch1'], height: 2, paper: true }],
    shown: { 's2/ch1': false },
    colours: { 's2/ch2': 4 },
    scales: { 's2/ch2': { min: -1, max: 2 } },
    axis: 'time-of-day',
  })
  expect(panes).toMatchObject({ sources: { pixels: 200 }, side: { folded: true }, bottom: { pixels: 300 } })
  expect(latest(displayFilters)).toEqual({ 's2/ch2': MONITOR })
  expect(latest(api.restoredFilters)).toEqual(['s2/ch2'])
  await call(api.acceptRestoredFilters)
  expect([latest(api.restoredFilters), latest(displayFilters)]).toEqual([[], { 's2/ch2': MONITOR }])
})

it('keeps each of two boards apart across a restart, and resets only those on the bench', async () => {
  const first = open()
  const [bridge, wier] = [await first.connect('ads1292r'), await first.connect('wier')]
  await first.arrange({ colours: { [`${bridge}/ch1`]: 3, [`${wier}/ecg`]: 5 } }, FOLDED)
  await first.call(setDisplayFilter, { channelId: `${wier}/ecg`, settings: MONITOR })
  expect(first.latest(api.restoredFilters)).toEqual([])
  await first.close()

  const { connect, call, latest, close, stored } = open(first.folder)
  await connect('wier')
  expect(latest(api.workspace)).toMatchObject({ panes: FOLDED })
  expect(latest(api.workspace).plot.colours).toEqual({ 's1/ecg': 5 })
  expect(latest(displayFilters)).toEqual({ 's1/ecg': MONITOR })

  const { stamp, plot } = latest(api.workspace)
  await call(api.resetWorkspace)
  await call(api.arrangeWorkspace, { stamp, plot, panes: FOLDED })
  const { plot: lanes, panes, traffic } = latest(api.workspace)
  expect([{ plot: lanes, panes, traffic }, latest(displayFilters), latest(api.restoredFilters)]).toEqual([
    USUAL,
    {},
    [],
  ])
  await close()
  expect(Object.keys(stored())).toEqual(['board ads1292r simulator:simulator'])
})

it('does not bring back a filter that was turned off', async () => {
  const { connect, call, latest, clock, stored } = open()
  const channelId = `${await connect('wier')}/ecg`
  await call(setDisplayFilter, { channelId, settings: MONITOR })
  await clock.advance(1)
  expect(stored()['board wier simulator:simulator'].filters).toEqual({ ecg: MONITOR })
  await call(setDisplayFilter, { channelId, settings: NO_FILTER })
  await call(clearBench)
  await connect('wier')
  expect(latest(displayFilters)).toEqual({})
})

it('keeps a recording under any name, a table by its path, and the live bench behind them', async () => {
  const { connect, call, latest, arrange, openCopy, bench } = open()
  const [recording, renamed, table] = ['a.mcap', 'b.mcap', 'c.csv'].map((name) => join(tempFolder(), name))
  copyFileSync('tests/fixtures/recording-v1.mcap', recording)
  writeFileSync(table, 'time,x\n0,1\n0.01,2\n0.02,3\n')
  await connect('wier')
  await arrange({ axis: 'time-of-day' })

  await openCopy(recording)
  const channelId = bench.view.session.channels[0].id
  await arrange({ shown: { [channelId]: false } }, FOLDED)
  await call(setDisplayFilter, { channelId, settings: MONITOR })
  await openCopy(table)
  expect([latest(api.workspace).panes, latest(displayFilters)]).toEqual([USUAL.panes, {}])
  await arrange({ colours: { [bench.view.session.channels[0].id]: 7 } })

  renameSync(recording, renamed)
  await openCopy(renamed)
  expect(latest(api.workspace)).toMatchObject({ plot: { shown: { [channelId]: false } }, panes: FOLDED })
  expect([latest(displayFilters), latest(api.restoredFilters)]).toEqual([{ [channelId]: MONITOR }, [channelId]])
  await openCopy(table)
  expect(Object.values(latest(api.workspace).plot.colours)).toEqual([7])
  await call(closeFile)
  expect(latest(api.workspace)).toMatchObject({ plot: { axis: 'time-of-day' }, panes: USUAL.panes })
})

it('writes nothing for a board that was not arranged, and drops the least recently used past the limit', async () => {
  const untouched = open()
  await untouched.connect('wier')
  await untouched.close()
  const path = join(untouched.folder, 'workspaces.json')
  expect(existsSync(path)).toBe(false)

  const { workspaces } = JSON.parse(readFileSync(FIXTURE, 'utf8'))
  const [[bridge, kept]] = Object.entries(workspaces)
  for (let at = 1; at < MAX_KEPT_WORKSPACES; at++) workspaces[`file ${at}`] = kept
  writeFileSync(path, JSON.stringify({ version: 1, workspaces }))
  const { connect, arrange, close, stored } = open(untouched.folder)
  await connect('ads1292r')
  await connect('wier')
  await arrange({}, FOLDED)
  await close()
  const keys = Object.keys(stored())
  expect([keys.length, keys[0], keys.at(-2)]).toEqual([MAX_KEPT_WORKSPACES, 'file 2', bridge])
})

it('knows an uploaded file again by its name and size', async () => {
  const { bench, call, latest, arrange } = open()
  async function upload(batch: string, text: string) {
    mkdirSync(bench.folder.path('imports', batch), { recursive: true })
    const path = bench.folder.path('imports', batch, 'run.csv')
    writeFileSync(path, text)
    await call(openFile, { path })
    return latest(api.workspace).panes
  }
  await upload('first', 'time,v\n0,1\n1,2\n')
  await arrange({}, FOLDED)
  expect(await upload('other', 'time,v\n0,1\n1,2\n2,3\n')).toEqual(USUAL.panes)
  expect(await upload('again', 'time,v\n0,1\n1,2\n')).toEqual(FOLDED)
})
