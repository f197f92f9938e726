import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { dataPath } from '../support/data'
import { readAll } from '../support/decode'
import { connectPort, drawnColumns } from '../support/plot'
import { openPty } from '../support/pty'
import { stm32Bytes } from '../support/stm32'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

interface Journey {
  name: string
  device: string
  rate: number

  bytes: string | Uint8Array
  /** The last column that the export must have. */
  expected: number[]
}

/** From a pseudo-terminal through serialport to the plot, a recording, its replay and a CSV file. */
async function travel({ name, device, rate, bytes, expected }: Journey) {
  const board = await openPty()
  const window = await openWindow()
  const { page, button, sees, tab, saved, screenshot } = window
  const dialog = page.getByRole('dialog')
  await connectPort(window, board.path, rate, device)
  await button('Record').click()
  await button(/^Stop/).waitFor()

  await board.write(bytes)
  await tab('Channel')
  await sees(`${expected.length.toLocaleString('en-US')}, 0 lost`)
  await expect.poll(() => drawnColumns(page)).toBeGreaterThan(600)
  await screenshot(`${name}-live`)
  // The recording lives in the main process, and must not notice.
  await page.reload()
  await button(/^Stop/).click()
  await button('Record').waitFor()

  await button('Recordings').click()
  await button('Open').click()
  await button('Play').waitFor()
  await expect.poll(() => drawnColumns(page)).toBeGreaterThan(600)
  await button('Export…').click()
  const csv = readFileSync(await saved(() => dialog.getByRole('button', { name: 'Export' }).click()), 'utf8')
  const rows = csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number))
  expect(rows.map((row) => row.at(-1))).toEqual(expected)
  expect(rows.at(-1)[0]).toBeCloseTo((expected.length - 1) / rate, 6)
  return window
}

describeWith(['chromium', 'socat'], 'a board on a serial port', () => {
  it('is plotted, recorded, replayed and exported value for value', async () => {
    const counts = Array.from({ length: 3000 }, (_, at) =>
      Math.round(2048 + 1900 * Math.sin(at / 20) * Math.cos(at / 333)),
    )
    const { page, button, choose, sees, screenshot } = await travel({
      name: 'generated',
      device: 'STM32 ECG',
      rate: 150,
      bytes: stm32Bytes(counts, 5),
      expected: counts,
    })
    await page.getByRole('slider', { name: 'Replay position' }).press('Home')
    await sees(/^0:10\.0 \//)
    await choose('Speed', '100×')
    await button('Play').click()
    await sees(/^(\S+) \/ \1$/)

    await button('Recordings').click()
    await button('Rename').click()
    await page.getByLabel('New name').fill('first <b>run')
    await page.keyboard.press('Enter')
    await page.getByRole('cell', { name: 'first _b_run', exact: true }).waitFor()
    await screenshot('library')
    await page.getByLabel('Search the recordings').fill('absent')
    await sees('No recording matches.')
  })
})

describeWith(['chromium', 'socat', 'data'], 'real signals on a serial port', () => {
  it.each([
    [
      'ad8232_ms_adc.csv',
      1000,
      (text) =>
        text
          .trim()
          .split('\n')
          .slice(1)
          .map((line) => Number(line.split(',')[1])),
    ],
    ['ad8232_one_line_spaces.txt', 100, (text) => text.trim().split(' ').map(Number)],
  ])('%s goes the whole way', async (name, rate, parse) => {
    const text = readFileSync(dataPath('logs', name), 'utf8')
    await travel({ name, device: 'Text lines', rate, bytes: text, expected: parse(text) })
  })

  it('an MIT-BIH record goes the whole way as the STM32 firmware sends it', async () => {
    const [millivolts] = Object.values((await readAll(dataPath('mitdb', '101.hea'))).values)
    const counts = millivolts.slice(0, 60 * 360).map((value) => Math.round(value * 200 + 1024))
    await travel({ name: 'mitdb', device: 'STM32 ECG', rate: 360, bytes: stm32Bytes(counts, 5), expected: counts })
  })
})
