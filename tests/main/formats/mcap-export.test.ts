import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { exportFile } from '@main/formats/export-file'
import { addAnnotation } from '@main/recording/annotations'
import { Job } from '@main/system/job'
import { tempFile, tempFolder } from '../../support/clean-up'
import { runCli } from '../../support/cli'
import { readAll } from '../../support/decode'
import { expectExcerpt, expectIndexed } from '../../support/excerpt'
import { recordSimulated } from '../../support/recording'

async function convert(sourcePath: string, { options = {}, job = new Job(), path = '', ...span } = {}) {
  path ||= join(tempFolder(), 'out.mcap')
  const original = await readAll(sourcePath, options)
  const told: string[] = []
  const target = {
    path,
    replace: 'all' as const,
    sourcePath,
    options,
    markFinders: [],
    warn: (text) => told.push(text),
  }
  await exportFile(original.session, { ...target, ...span }, job)
  await expectIndexed(path)
  return { original, copy: await readAll(path), told, path }
}

const countingLines = (count: number) => Array.from({ length: count }, (_, at) => `n:${at}`).join('\n')

it('cuts a span with its notes, and the span of a span', async () => {
  const { path } = await recordSimulated('wier', 6)
  const recording = { path, startedAtMs: null }
  addAnnotation(recording, { kind: 'marker', id: 'm', time: 3.5, label: 'here' })
  addAnnotation(recording, { kind: 'note', time: 0, text: 'Added later' })
  const first = await convert(path, { from: 3, to: 5 })
  expectExcerpt(first.copy, first.original, 3, 5, 0.2)
  const valueAtMarker = ({ session }) => {
    const index = session.channels[0].nearestIndex(session.markers.get('m').time)
    return [...session.channels[0].read(index - 3, index + 3)]
  }
  expect(valueAtMarker(first.copy)).toEqual(valueAtMarker(first.original))
  expect(first.copy.session.note).toBe('Added later')
  expect(first.copy.session.startedAtMs - first.original.session.startedAtMs).toBeCloseTo(3000, -2.5)
  const second = await convert(first.path, { from: 1, to: 1.5 })
  expectExcerpt(second.copy, first.copy, 1, 1.5, 0.2)
})

it('repairs a damaged and cut recording, keeps its gap, and says what was lost', async () => {
  const { bytes } = await recordSimulated('protocentral', 5)
  const middle = bytes.length >> 1
  const { original, copy, told } = await convert(
    tempFile('broken.mcap', bytes.fill(0, middle, middle + 50).subarray(0, Math.round(bytes.length * 0.75))),
  )
  expect([original.session.complete, copy.session.complete]).toEqual([false, true])
  expect([copy.values, copy.times]).toEqual([original.values, original.times])
  expect(copy.session.channels[0].samples.timeline.stretches).toHaveLength(2)
  expect(told).toEqual([expect.stringMatching(/damaged at 0:02/), expect.stringMatching(/cut short at 0:0[34]/)])
  expect(copy.events.map(({ summary }) => summary)).toContain(told[0])
})

it.each([
  ['with no rate', countingLines(3000), {}],
  ['with a stated rate', countingLines(3000), { rate: 250 }],
  ['of three lines', countingLines(3), { device: 'text' }],
  ['with the monitor’s times', '10:00:00.000 -> a:1\n10:00:00.500 -> a:2\n10:00:01.250 -> a:4\n', {}],
])('converts a capture %s to the same values at the same times', async (_name, text, options) => {
  const { original, copy } = await convert(tempFile('capture.txt', text), { options })
  expect([copy.values, copy.times]).toEqual([original.values, original.times])
  expect(copy.session.channels[0].untimed).toBe(original.session.channels[0].untimed)
  expect(copy.session.startedAtMs).toBe(original.session.startedAtMs)
})

it.each([
  [4, 6],
  [11.9, 12],
])('cuts a capture from %d to %d s', async (from, to) => {
  const { original, copy } = await convert(tempFile('capture.txt', countingLines(3000)), {
    options: { rate: 250 },
    from,
    to,
  })
  expectExcerpt(copy, original, from, to, 0.7)
})

it('opens a converted capture of format version 2', async () => {
  const { values, session } = await readAll('tests/fixtures/capture-v2.mcap')
  expect(values).toEqual({ n: [0, 1, 2] })
  expect([session.channels[0].untimed, session.startedAtMs]).toEqual([true, null])
})

it('refuses what it cannot carry, and leaves nothing behind', async () => {
  const path = join(tempFolder(), 'out.mcap')
  const table = tempFile('table.csv', 'time,a\n0,1\n0.1,2\n0.2,3\n')
  await expect(convert(table, { path })).rejects.toThrow('table.csv holds no bytes from a device')
  const { path: recording } = await recordSimulated('ads1292r', 1)
  await expect(convert(recording, { path, options: { rate: 100 } })).rejects.toThrow('cannot keep a forced rate')
  const job = new Job()
  job.checkpoint = async () => {
    if (readdirSync(dirname(path)).length > 0) throw new Error('Cancelled.')
  }
  await expect(convert(tempFile('capture.txt', countingLines(30)), { path, job })).rejects.toThrow('Cancelled.')
  writeFileSync(`${recording}.notes.json`, '{')
  await expect(convert(recording, { path })).rejects.toThrow(/Nothing was written.*cannot be read/)
  expect(readdirSync(dirname(path))).toEqual([])
})

it('carries --device, --set and --calibration from the command line', async () => {
  const { path } = await recordSimulated('text', 3)
  const out = join(tempFolder(), 'span.mcap')
  const calibration = 'tests/fixtures/pressure/v1/calibrations.json'
  const flags = ['--device', 'cuff', '--set', 'rate=40', '--channel', '0', '--calibration', calibration]
  const result = await runCli('export', path, '--out', out, '--from', '1', '--to', '2', ...flags)
  expect(result).toMatchObject({ code: 0 })
  const { session } = await readAll(out)
  expect(session.sources.get('s1').description).toMatchObject({ device: 'cuff', settings: { rate: 40 } })
  expect(session.channels[0]).toMatchObject({ gain: 0.1, offset: -10, unit: 'mmHg' })
  expect(existsSync(`${out}.notes.json`)).toBe(false)
})
