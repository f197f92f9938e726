import { closeSync, openSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { openFile } from '@shared/api/files'
import { fetchTraffic, inspectEvent } from '@shared/api/traffic'
import { toHex } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { openWorkbench } from '../../tests/support/workbench'
import { simulatedTraffic } from '../../tests/support/bgapi'
import { cleanUp, tempFolder } from '../../tests/support/clean-up'
import { findTool } from '../../scripts/system-tools.js'
import { openWindow } from '../../tests/support/window'
import { type Figure, medianSeconds, percentile, report } from '../support/report'

const SCROLL_SECONDS = 3
const FILTER = 'name:gap_set_mode direction:tx'

/** A WiER's line at 1000 samples/s, rebooting every ten seconds, as hex lines. */
function writeLog(folder: string, rows: number): string {
  const lines = simulatedTraffic(10, { sampleRate: 1000 }).map(
    ({ direction, bytes }) => `${direction} ${toHex(bytes)}\n`,
  )
  const path = join(folder, `${rows}.txt`)
  const file = openSync(path, 'w')
  for (let done = 0; done < rows; done += lines.length) writeSync(file, lines.slice(0, rows - done).join(''))
  closeSync(file)
  return path
}

async function measureStore(rows: number) {
  const { call, folder } = openWorkbench()
  const path = writeLog(folder, rows)
  const open = await medianSeconds(() => call(openFile, { path }), 1)
  const random = new Random(1)
  const pages: number[] = []
  for (let jump = 0; jump < 200; jump++)
    pages.push(await medianSeconds(() => call(fetchTraffic, { filter: '', offset: random.below(rows), count: 40 }), 1))
  const inspect = await medianSeconds(() => call(inspectEvent, { index: random.below(rows) }))
  const filter = await medianSeconds(async () => {
    while ((await call(fetchTraffic, { filter: FILTER, offset: 0, count: 40 })).searched < 1);
  }, 1)
  const megabytes = process.memoryUsage.rss() / 1e6
  await cleanUp()
  return { open, page: percentile(pages, 0.95), inspect, filter, megabytes }
}

/** Drags the scroll bar to a new place in every frame. Gives frames, and fresh sets of rows, each second. */
async function measureScrolling(rows: number): Promise<{ frames: number; updates: number }> {
  const folder = tempFolder()
  const { page } = await openWindow({ folder, file: writeLog(folder, rows) })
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
  await cleanUp()
  return rates
}

const SIZES = [10_000, 1_000_000]
const [small, large] = [await measureStore(SIZES[0]), await measureStore(SIZES[1])]
const figure = (name: string, key: keyof typeof large, unit: string, scale = 1): Figure => ({
  name,
  value: `${(large[key] * scale).toFixed(1)} ${unit}`,
  baseline: `${(small[key] * scale).toFixed(1)} ${unit}`,
})
const figures = [
  figure('Reading and decoding the log', 'open', 's'),
  { ...figure('A page at any row, 95th percentile', 'page', 'ms', 1000), target: '16 ms', met: large.page < 0.016 },
  figure('A row’s fields and its exchange', 'inspect', 'ms', 1000),
  figure('Filtering all rows', 'filter', 's'),
  figure('Resident memory', 'megabytes', 'MB'),
]
if (findTool('chromium')) {
  const scrolling = [await measureScrolling(SIZES[0]), await measureScrolling(SIZES[1])]
  const [baseline, value] = scrolling.map(
    ({ frames, updates }) => `${frames.toFixed(0)} frames/s, ${updates.toFixed(0)} with new rows`,
  )
  figures.push({
    name: 'Dragging the scroll bar',
    value,
    baseline,
    target: '55 frames/s',
    met: scrolling[1].frames >= 55,
  })
}
report('The traffic table with 1,000,000 BGAPI frames, beside 10,000', figures)
