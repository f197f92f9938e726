import { expect, it } from 'vitest'
import { accessibilityFaults } from '../support/accessibility'
import { connectPort } from '../support/plot'
import { openPty } from '../support/pty'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const PATIENT = { timeout: 45_000 }

describeWith(['chromium', 'socat'], 'the workspace', () => {
  it('resizes, folds, fills the window, and comes back after a reload and at the next connection', async () => {
    const [window, board] = await Promise.all([openWindow(), openPty()])
    const { page, button, tab, sees, choose, screenshot } = window
    const edge = (name: string) => page.getByRole('separator', { name })
    const sizeOf = (name: string) => expect.poll(() => edge(name).getAttribute('aria-valuenow'), PATIENT)
    const noise = page.getByRole('group', { name: 'Noise' })
    await button('Simulate ADS1292R bridge').click()
    await page.getByLabel('Show ch1').uncheck()
    await tab('Filter')
    await choose('Filter on', 'ch2')
    await button('ECG monitor').click()
    await edge('left panel').press('ArrowRight')
    const { x, y } = await edge('right panel').boundingBox()
    await page.mouse.move(x, y + 200)
    await page.mouse.down()
    await page.mouse.move(x - 68, y + 200)
    await page.mouse.up()
    await page.keyboard.press('2')
    await sizeOf('bottom panels').toBe('0')

    await button('Registers').click()
    await choose('Data rate', '1000 SPS')
    await page.reload()
    await sees('1 register changed and not written.')
    expect(await page.getByLabel('CONFIG1 in hex').inputValue()).toBe('03')
    await page.getByRole('group', { name: 'Lane of ch2' }).getByText('0.5–40 Hz').waitFor()
    await expect
      .poll(() => noise.getByRole('row', { name: /^ch2/ }).innerText(), PATIENT)
      .toMatch(/^ch2(\s+[\d.]+){4}$/)
    expect(await accessibilityFaults(page, '[aria-label="Trace and noise"]')).toEqual([])
    await screenshot('workspace-registers')

    await button('Plot').click()
    await tab('Source')
    await button('Disconnect').click()
    await button('Clear the bench').click()
    await sizeOf('left panel').not.toBe('216')
    await button('Simulate ADS1292R bridge').click()
    await sees('The plot is filtered, as it was last time. ch2: 0.5–40 Hz')
    await sizeOf('left panel').toBe('216')
    await sizeOf('right panel').toBe('400')
    await sizeOf('bottom panels').toBe('0')
    expect(await page.getByLabel('Show ch1').isChecked()).toBe(false)
    if (process.env.SCREENSHOTS) await sees(/Save last 0:1/)
    await screenshot('workspace')

    await tab('Notes')
    await connectPort(window, board.path, 100)
    await button('Record').click()
    await page.keyboard.press('w')
    await board.hangUp()
    await page.getByRole('alert').getByText('Text lines lost.').waitFor()
    expect(await page.getByRole('region', { name: 'Restored filters' }).isVisible()).toBe(true)
    await sees(/^Recording 0:/)
    expect((await page.getByRole('main').boundingBox()).width).toBe(page.viewportSize().width)
    await screenshot('workspace-whole')
    expect(await accessibilityFaults(page, 'html')).toEqual([])
    await page.keyboard.press('w')

    await button('Reset the workspace').click()
    await button('Reset').click()
    await sizeOf('bottom panels').not.toBe('0')
    expect(await page.getByLabel('Show ch1').isChecked()).toBe(true)
    await page.getByText('0.5–40 Hz').first().waitFor({ state: 'detached' })
  })
})
