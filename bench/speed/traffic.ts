import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { closeSync, createReadStream, linkSync, mkdirSync, openSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { openFile } from '@shared/api/files'
import { fetchTraffic } from '@shared/api/traffic'
import { Random } from '@shared/util/random'
import { findTool } from '../../scripts/system-tools.js'
import { cleanUp, tempFolder } from '../../tests/support/clean-up'
import { CLI } from '../../tests/support/cli'
import { openWindow } from '../../tests/support/window'
import { bareLine, centralLine, sensorLine, SILABS, SILABS_API, timedLine, writeLog } from '../support/bgapi-logs'
import { tapLoad } from '../support/busy-tap'
import { releasedProgram } from '../support/released'
import { type Figure, medianSeconds, percentile, report } from '../support/report'
import { cpuSecondsOf, peakMegabytesOf, serve } from '../support/served'

const FRAMES = 1_000_000
const SCROLL_SECONDS = 3
const FILTER_SECONDS = 0.3
const FILTERS = {
  'A hex fragment': 'beef',
  'Free text': '"result=success after"',
  'A word that matches nothing': 'zebra',
  'A parameter’s number': 'connection:0',
  'A parameter’s bytes': 'value:c0ffe',
  'A negation': '-a0b',
  'Four words': '-a0b -1f2 0 -"tag 17"',
}
const released = releasedProgram()
const folder = tempFolder()

/** `cpu` counts all threads, and tells more than `seconds` on a busy machine. */
interface Taken {
  readonly seconds: number
  readonly cpu?: number
}

/** Opens a log in a new process with an empty cache, and gives each filter once. */
async function openAndFilter(program: string, log: string, settings = {}) {
  const data = tempFolder()
  const path = join(data, 'imports', 'log.txt')
  mkdirSync(join(data, 'imports'))
  linkSync(log, path)
  const { call, pid, stop } = await serve(program, data)
  async function timed(work: () => unknown): Promise<Taken> {
    const before = cpuSecondsOf(pid)
    return { seconds: await medianSeconds(work, 1), cpu: cpuSecondsOf(pid) - before }
  }
  const open = await timed(() => call(openFile, { path, options: { settings } }))
  const page = (filter: string, offset = 0) => call(fetchTraffic, { filter, offset, count: 40 })
  const filters: (Taken & { rows: number })[] = []
  for (const filter of Object.values(FILTERS)) {
    const taken = await timed(async () => {
      while ((await page(filter)).searched < 1);
    })
    filters.push({ ...taken, rows: (await page(filter)).total })
  }
  const random = new Random(1)
  const pages: number[] = []
  for (let jump = 0; jump < 200; jump++) pages.push(await medianSeconds(() => page('', random.below(FRAMES)), 1))
  const megabytes = peakMegabytesOf(pid)
  await stop()
  rmSync(data, { recursive: true })
  return { open, filters, page: percentile(pages, 0.95), megabytes }
}

/** The time of the whole process, and a digest of its output without the field that the first release lacks. */
async function decodeJson(program: string, log: string) {
  const path = join(folder, 'decoded.jsonl')
  const file = openSync(path, 'w')
  const run = () => once(spawn(process.execPath, [program, 'decode', log, '--json'], { stdio: [0, file, 2] }), 'close')
  const seconds = await medianSeconds(run, 1)
  closeSync(file)
  const hash = createHash('sha1')
  for await (const line of createInterface(createReadStream(path))) hash.update(line.replace(/,"cause":"[^"]*"/, ''))
  rmSync(path)
  return { seconds, digest: hash.digest('hex') }
}

/** Drags the scroll bar to a new place in every frame. Gives frames, and fresh sets of rows, each second. */
async function measureScrolling(file: string): Promise<{ frames: number; updates: number }> {
  const { page } = await openWindow({ file })
  const table = page.getByRole('grid', { name: 'Traffic' })
  await table.getByRole('row').first().waitFor({ timeout: 600_000 })
  const rates = await table.evaluate(async (scroller, seconds) => {
    let [frames, updates, shown] = [0, 0, '']
    for (const start = performance.now(); performance.now() - start < 1000 * seconds; frames++) {
      scroller.scrollTop = ((frames * 0.0137) % 1) * scroller.scrollHeight
      await new Promise(requestAnimationFrame)
      const first = scroller.querySelector('[role=row]')?.textContent ?? ''
      if (first !== shown) updates++
      shown = first
    }
    return { frames: frames / seconds, updates: updates / seconds }
  }, SCROLL_SECONDS)
  await page.close()
  return rates
}

const shown = ({ seconds, cpu }: Taken): string => `${seconds.toFixed(2)} s${cpu ? ` (CPU ${cpu.toFixed(2)})` : ''}`
const faster = (name: string, before: Taken, now: Taken, times: number): Figure => ({
  name,
  value: `${shown(now)}, ${(before.seconds / now.seconds).toFixed(1)}x`,
  baseline: shown(before),
  target: `${times}x`,
  met: before.seconds / now.seconds >= times,
})

const filterFigures = (before: Taken[], now: (Taken & { rows: number })[]): Figure[] =>
  Object.entries(FILTERS).map(([name, filter], at) => ({
    name: `${name}: ${filter}`,
    value: `${shown(now[at])}, ${now[at].rows} rows`,
    baseline: shown(before[at]),
    target: `${FILTER_SECONDS} s`,
    met: now[at].seconds <= FILTER_SECONDS,
  }))

async function compare(title: string, log: string) {
  const [before, now] = [await openAndFilter(released, log), await openAndFilter(CLI, log)]
  const [decodedBefore, decoded] = [await decodeJson(released, log), await decodeJson(CLI, log)]
  assert.equal(decoded.digest, decodedBefore.digest, 'The outputs differ.')
  const rowsOf = ({ filters }: typeof now): number[] => filters.map(({ rows }) => rows)
  assert.deepEqual(rowsOf(now), rowsOf(before), 'The filters’ rows differ.')
  const [value, baseline] = [now, before].map(({ page }) => `${(1000 * page).toFixed(1)} ms`)
  report(`${title}: 1,000,000 frames, against the first release`, [
    faster('Opening', before.open, now.open, 10),
    ...filterFigures(before.filters, now.filters),
    { name: 'A page at any row, 95th percentile', value, baseline, target: '16 ms', met: now.page < 0.016 },
    faster('decode --json, whole process', decodedBefore, decoded, 5),
  ])
  return { before, now }
}

/** The first release cannot read these, so the baseline is its time for the same traffic in Bluegiga's messages. */
async function measureSilabs(before: Awaited<ReturnType<typeof openAndFilter>>) {
  const log = writeLog(join(folder, 'silabs.txt'), FRAMES, centralLine(SILABS), timedLine)
  const now = await openAndFilter(CLI, log, { api: [SILABS_API] })
  report('A Silicon Labs central’s line: 1,000,000 frames, against the first release on Bluegiga’s', [
    faster('Opening', before.open, now.open, 10),
    ...filterFigures(before.filters, now.filters),
  ])
}

const sensorLog = (frames: number): string => writeLog(join(folder, `${frames}.txt`), frames, sensorLine(), bareLine)
const log = sensorLog(FRAMES)
const { now: million } = await compare('A WiER’s line, as bare hex', log)
const central = writeLog(join(folder, 'central.txt'), FRAMES, centralLine(), timedLine)
await measureSilabs((await compare('A central’s line, with times', central)).before)

const larger = await openAndFilter(CLI, sensorLog(4 * FRAMES))
const [loadBefore, load] = [await tapLoad(released), await tapLoad(CLI)]
const figures: Figure[] = [
  {
    name: 'Peak memory with 4,000,000 frames, beside 1,000,000',
    value: `${larger.megabytes.toFixed(0)} MB`,
    baseline: `${million.megabytes.toFixed(0)} MB`,
    target: 'Under 1.2x',
    met: larger.megabytes < 1.2 * million.megabytes,
  },
  {
    name: 'A tap on 1 Mbit/s both ways, beside the first release',
    value: `${(100 * load).toFixed(0)} % of a core`,
    baseline: `${(100 * loadBefore).toFixed(0)} %`,
    target: '25 %',
    met: load < 0.25,
  },
]
if (findTool('chromium')) {
  const { frames, updates } = await measureScrolling(log)
  const value = `${frames.toFixed(0)} frames/s, ${updates.toFixed(0)} with new rows`
  figures.push({ name: 'Dragging the scroll bar', value, target: '55 frames/s', met: frames >= 55 })
}
report('BGAPI traffic: memory, a tap and scrolling', figures)
await cleanUp()
