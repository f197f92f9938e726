import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { drawnColumns } from '../support/plot'
import { openPty } from '../support/pty'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const square = (from: number, count: number) =>
  Array.from({ length: count }, (_, at) => `level:${(from + at) % 100 < 50 ? 1 : 5} V,ramp:${from + at}\n`).join('')

async function connectBoard() {
  const board = await openPty()
  const window = await openWindow()
  const { page, type, sees, screenshot } = window
  const connect = () => page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
  await page.keyboard.press('c')
  await type('Port', `${board.path}-missing`)
  await connect()
  await sees(/There is no port/)
  await screenshot('connect')
  await type('Port', board.path)
  await type('Sample rate', 100)
  await connect()
  await page.getByRole('dialog').waitFor({ state: 'detached' })
  return { ...window, board }
}

describeWith(['chromium', 'socat'], 'the plot', () => {
  it('pauses, zooms, measures, triggers and saves', async () => {
    const { page, board, button, choose, type, tab, sees, saved, screenshot } = await connectBoard()
    const span = page.getByLabel('Span')
    const measurements = page.getByRole('region', { name: 'Cursor measurements' })
    await board.write(square(0, 500))
    await tab('Channel')
    await sees('500, 0 lost')
    await expect.poll(() => drawnColumns(page)).toBeGreaterThan(300)
    await button('Pause').click()
    await board.write(square(500, 2500))
    await sees('3,000, 0 lost')

    const plot = page.getByRole('img', { name: 'Plot' })
    await plot.click({ position: { x: 200, y: 60 } })
    await plot.click({ position: { x: 411, y: 60 }, modifiers: ['Shift'] })
    await expect.poll(() => measurements.innerText()).toMatch(/Δt [23]\.\d+ s[^]*level V(\s+\S+){3}\s+1\s+5\s+4\s/)
    await page.keyboard.press('m')
    await screenshot('cursors')
    await page.keyboard.press('+')
    await expect.poll(() => span.inputValue()).toBe('5')
    await page.mouse.wheel(0, 300)
    await expect.poll(() => span.inputValue()).toBe('10')
    await page.keyboard.press('Escape')
    await measurements.waitFor({ state: 'detached' })

    await type('Span', 2)
    await choose('Trigger', 'single')
    await sees('waiting')
    await board.write(square(3000, 400))
    await sees('triggered')
    await button('Resume').waitFor()
    await page.getByLabel('Fixed scale').check()
    await type('Top', 20)
    await screenshot('trigger')
    const png = readFileSync(await saved(() => button('Save PNG').click()))
    expect([png.toString('latin1', 1, 4), png.length > 5000]).toEqual(['PNG', true])
  })

  it('shows rejected lines as text, sends from the console, and rides out an unplug', async () => {
    const { page, board, button, tab, choose, sees, screenshot } = await connectBoard()
    await board.write(`${square(0, 200)}<img src=x> oops\n${square(200, 100)}`)
    await button('1 problem').click()
    await page.getByRole('grid', { name: 'Traffic' }).getByText('Rejected "<img src=x> oops"').click()
    await expect.poll(() => page.getByRole('group', { name: 'Bytes' }).textContent()).toMatch(/^3c696d67/)
    await page.getByRole('region', { name: 'Cursor measurements' }).waitFor()
    await screenshot('traffic')

    await tab('Console')
    const input = page.getByLabel('Text to send')
    await choose('Line ending', 'CRLF')
    await input.fill('gain 2')
    await input.press('Enter')
    await expect.poll(() => input.inputValue()).toBe('')
    await input.press('ArrowUp')
    expect(await input.inputValue()).toBe('gain 2')
    await button('Hex').click()
    await input.fill('41 ff')
    await input.press('Enter')
    await expect.poll(() => board.received().toString('latin1')).toBe('gain 2\r\nA\xff')

    await board.hangUp()
    await sees(/was unplugged or hung up/)
    await screenshot('unplugged')
    await openPty(board.path)
    await page.getByText('live', { exact: true }).waitFor()
  })
})
