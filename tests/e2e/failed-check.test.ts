import { it } from 'vitest'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'a line that failed a check', () => {
  it('is named so when it is applied again', async () => {
    const { page, button, tab, type, sees, screenshot } = await openWindow()
    await button('Simulate Pressure rig').click()
    await button('Calibrate').click()
    await type('Serial number', 'S1')
    await button('Start calibration').click()
    await button('Confirm 0 mmHg').click()
    await type('Set pressure', 300)
    await button('Confirm 300 mmHg').click()
    await button('Next: save').click()
    await button('Save and apply').click()
    await sees('in force')
    await tab('Calibrate')
    await button('Verify only').click()
    await page.getByLabel('Reference', { exact: true }).fill('280')
    await page.keyboard.press('Enter')
    await sees('Confirm 280 mmHg')
    await sees('Steady.')
    await page.keyboard.press('Enter')
    await button('Next: save').click()
    await button('Save and apply').click()
    await page.getByRole('table', { name: 'History of the sensor' }).getByRole('button').nth(1).click()
    await button('Apply to pressure').click()
    await sees('The sensor failed a check')
    await button('Plot').click()
    await page.getByText('Failed a check', { exact: true }).waitFor()
    await screenshot('pressure-failed-check')
  })
})
