import { expect, it } from 'vitest'
import { drawnColumns } from '../support/plot'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'the simulated bench', () => {
  it('starts with one click, and says that its sources are simulated', async () => {
    const { page, button, sees, screenshot } = await openWindow()
    await screenshot('welcome')
    await button('Start a simulated bench').click()
    await sees(process.env.SCREENSHOTS ? /4\d s left/ : /\d+ s left/)
    await expect.poll(() => drawnColumns(page)).toBeGreaterThan(50)
    expect(await page.getByText('simulated', { exact: true }).count()).toBe(2)
    await screenshot('simulated-bench')
  })
})
