import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { startRecording, stopRecording } from '@shared/api/session'
import { openRig } from '../support/rig'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'the pressure bench', () => {
  it('calibrates the practice rig, tests it for leaks and certifies it', async () => {
    const { page, button, tab, type, choose, sees, saved, screenshot } = await openWindow()
    async function confirm(pressure: number) {
      await type('Set pressure', pressure)
      await type('Reference', pressure)
      await sees('Not steady yet')
      await button(`Confirm ${pressure} mmHg`).click()
    }
    await button('Simulate Pressure rig').click()
    await sees('Not calibrated')
    await screenshot('pressure-side')
    await button('Calibrate').click()
    await type('Serial number', 'PS-0042')
    await screenshot('pressure-start')
    await button('Start calibration').click()
    await button('Confirm 0 mmHg').click()
    await sees('The span is lost in noise')
    await screenshot('pressure-span')
    await confirm(300)
    await page.getByRole('status').getByText('Not verified').waitFor()
    for (const pressure of process.env.SCREENSHOTS ? [250, 150, 50, 0, 50, 150, 250] : [250]) await confirm(pressure)
    await page.getByRole('status').getByText('Pass').waitFor()
    await screenshot('pressure')
    await button('Next: save').click()
    await type('Calibrated by', 'Bench <b>2</b>')
    await type('Its uncertainty (k = 2)', 0.3)
    await screenshot('pressure-save')
    await button('Save and apply').click()
    await sees('in force')

    await tab('Leak test')
    await choose('Rig', 'pumps, then seals')
    await type('Settle for', 1)
    await type('Measure for', 2)
    await button('Start the test').click()
    await button('Add to the certificate').click()
    await button('On the certificate').waitFor()
    await screenshot('pressure-leak')

    await tab('Sensors')
    await sees('Leak test. Pass')
    await screenshot('pressure-sensors')
    const certificate = readFileSync(await saved(() => button('Certificate (HTML)').click()), 'utf8')
    expect(certificate).toMatch(/Static error: Pass[^]*Bench &#60;b&#62;2[^]*PS-0042[^]*mmHg\/min/)
    expect(readFileSync(await saved(() => button('C header').click()), 'utf8')).toContain('PS-0042')
    const exported = await saved(() => button('Export').click())
    await button('Delete…').click()
    await button('Delete').click()
    await button('Add to the store').waitFor()
    await page.getByLabel('Calibration file').setInputFiles(exported)
    await sees('Imported 1 calibration.')
  })

  it('explains a recorded measurement, and keeps its result', async () => {
    const rig = await openRig({ bow: 0, hysteresis: 0 })
    await rig.calibrate()
    await rig.set({ pressure: 0 })
    const file = await rig.call(startRecording)
    await rig.set({ mode: 'deflation' }, 45)
    await rig.call(stopRecording)

    const { page, button, type, choose, sees, screenshot } = await openWindow({ file })
    await button('Oscillometry').click()
    const systolic = page.getByRole('group', { name: 'Systolic' })
    await systolic.getByText(/^1(19|20|21)$/).waitFor()
    await button('Add to history').click()
    await sees('Ratio 0.5/0.7, deflation')
    await screenshot('oscillometry')
    await type('Systolic ratio', 0.3)
    await systolic.getByText(/^1(28|29|30)$/).waitFor()
    await choose('Method', 'S (mean of the largest beat)')
    await button('Add to history').click()
    await sees('S, deflation')
    expect(await page.getByRole('table', { name: 'History of results' }).getByRole('row').count()).toBe(2)
  })
})
