import { expect, it } from 'vitest'
import { printed } from '../support/lines'
import { drawnColumns } from '../support/plot'
import { openPty } from '../support/pty'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const line = (at: number) => {
  const pressure = (100 + 20 * Math.sin(at / 15)).toFixed(1)
  const words = at > 300 && at < 400 ? ' No finger?' : ''
  return `\x1b[0;32mI (${300 + 10 * at}) app: seq=${at} Pressure (mmHg): ${pressure}, ir=${at % 80}${words}\x1b[0m`
}

describeWith(['chromium', 'socat'], 'a board that prints through a logger', () => {
  it('is plotted by its tick, and what is left out is named', async () => {
    const board = await openPty()
    const { page, type, tab, sees, screenshot } = await openWindow()
    await page.keyboard.press('c')
    await type('Port', board.path)
    await screenshot('log-lines-connect')
    await page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
    await page.getByRole('dialog').waitFor({ state: 'detached' })
    await board.write(`I (29) boot: ESP-IDF v5.1\r\n${printed(800, line)}`)
    await tab('Channel')
    await sees('800, 0 lost')
    await sees(/^100 Hz/)
    await expect.poll(() => drawnColumns(page)).toBeGreaterThan(300)
    await tab('Source')
    await sees(/"seq" counts the lines/)
    await sees(/not plotted.*"No finger\?"/)
    await screenshot('log-lines')
  })
})
