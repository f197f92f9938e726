import { expect, it } from 'vitest'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'Help', () => {
  it('checks this computer, and copies the result with one click', async () => {
    const env = { BLUETOOTH_HCI_SOCKET_FORCE_UART: '1', BLUETOOTH_HCI_SOCKET_UART_PORT: '' }
    const { page, button, tab, sees, screenshot, folder } = await openWindow({ env })
    await page.evaluate(() => (navigator.clipboard.writeText = async (text) => void (window.copied = text)))
    await button('Help').click()
    await sees('Start or stop recording')
    await screenshot('keys')
    await tab('Check this computer')
    await sees(/plug in an adapter/)
    await screenshot('doctor')
    await button('Copy for a bug report').click()
    await button('Copied').waitFor()
    const copied = await page.evaluate(() => window.copied)
    expect(copied).toMatch(/^ok +Versions +Vitalbench \d/)
    expect(copied).toContain(`${folder} is writable.`)
  })
})
