import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'health profiles in the window', () => {
  it('reads a strap, shows a faulty sensor’s findings, and opens a log', async () => {
    const { page, folder, button, tab, choose, sees, open, screenshot } = await openWindow()
    const tile = (name: string) => () => page.getByRole('group', { name, exact: true }).innerText()
    await button('Connect to…').click()
    await choose('Device', 'Any BLE peripheral')
    await choose('Through', 'Simulator')
    await page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
    await choose('Plays', 'Chest strap')
    await expect.poll(tile('Heart rate')).toContain('72')
    await page.getByRole('row', { name: /Heart Rate Measurement.*RR interval \d+/ }).waitFor()
    if (process.env.SCREENSHOTS) await page.waitForTimeout(9000)
    await screenshot('health-profiles')

    await choose('Plays', 'Faulty sensor')
    await sees('Properties: expected indicate, got notify.')
    await sees('Battery: expected 0 to 100 %, got 242 %.')
    await expect.poll(tile('Battery')).toContain('Impossible value')
    await screenshot('health-findings')

    const log = join(folder, 'cuff.log')
    writeFileSync(log, '0.0 2a35 04 7800 5000 5d00 4000\n4.0 2a19 50\n9.0 2a35 44 7600 4e00 5b00 4100\n')
    await open(log)
    await expect.poll(tile('Systolic')).toMatch(/1(20|18)\s*mmHg · .* ago/)
    await screenshot('health-log')
    await tab('Traffic')
    await page.getByText(/Systolic 120 mmHg/).click()
    await expect.poll(() => page.getByRole('list', { name: 'Fields' }).innerText()).toMatch(/Diastolic\s+80 mmHg/)
    await screenshot('health-traffic')
  })
})
