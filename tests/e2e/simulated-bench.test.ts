import { expect, it } from 'vitest'
import { drawnColumns } from '../support/plot'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'the simulated bench', () => {
  it('starts with one click, is recorded with its notes, and is marked as simulated throughout', async () => {
    const { page, button, tab, type, sees, screenshot } = await openWindow()
    await screenshot('welcome')
    await button('Start a simulated bench').click()
    await sees(process.env.SCREENSHOTS ? /4\d s left/ : /\d+ s left/)
    await expect.poll(() => drawnColumns(page)).toBeGreaterThan(120)
    expect(await page.getByText('simulated', { exact: true }).count()).toBe(2)
    await screenshot('bench')

    await page.keyboard.press('r')
    await button(/^Stop 0:0[1-9]/).waitFor()
    await page.keyboard.press('m')
    await tab('Notes')
    await type('Note', 'Board 7, <b>new</b> electrodes')
    await type('Marker label', 'Lead moved')
    await button(process.env.SCREENSHOTS ? /^Stop 0:1/ : /^Stop/).click()
    await button('Record').waitFor()
    await page.keyboard.press('l')
    await sees('Board 7, <b>new</b> electrodes')
    await page.getByLabel('Search the recordings').fill('text lines')
    await button('Open').click()
    await button('Back to live').waitFor()
    await expect.poll(() => page.getByLabel('Marker label').inputValue()).toBe('Lead moved')
    expect(await page.getByText('simulated', { exact: true }).count()).toBe(2)
    await screenshot('replay')
  })
})
