import { it } from 'vitest'
import { tempFile } from '../support/clean-up'
import { cycleOf, joltsOf } from '../support/cuff-cycles'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'oscillometry in the window', () => {
  it('measures steps through a jolt, and the inflation by HYCON’s method', async () => {
    const values = cycleOf({ step: 7, stepBeats: 3, pump: 6, creep: 0.04, extra: (time) => joltsOf(9).knock(time + 3) })
    const rows = Array.from(values, (value, at) => `${at / 100},${value.toFixed(2)}`)
    const file = tempFile('steps.csv', ['time_s,cuff [mmHg]', ...rows].join('\n'))
    const { page, button, choose, sees, screenshot } = await openWindow({ file })
    await button('Oscillometry').click()
    await sees('During stepwise deflation')
    await sees(/Beats left out near the peak/)
    await page
      .getByRole('group', { name: 'Systolic' })
      .getByText(/^1(19|20|21)$/)
      .waitFor()
    await button('Add to history').click()
    await sees('Ratio 0.5/0.7, stepwise deflation')
    await page.getByRole('cell', { name: /Beats left out near the peak/ }).waitFor()
    await screenshot('oscillometry-steps')

    await choose('Method', 'HYCON (S during inflation)')
    await sees(/^During inflation/)
    await button('Add to history').click()
    await sees('HYCON, inflation')
    await screenshot('oscillometry-hycon')
  })
})
