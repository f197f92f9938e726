import { expect, it } from 'vitest'
import { tempFile } from '../support/clean-up'
import { syntheticEcg } from '../support/signals'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const RATE = 500

function leadsFile() {
  const rows = Array.from(syntheticEcg(8, RATE).values, (mv, at) => {
    const hum = 0.1 * Math.sin((2 * Math.PI * 50 * at) / RATE)
    return [at / RATE, 0.6 * mv + hum, mv + hum].map((value) => value.toFixed(4)).join()
  })
  return tempFile('simulated.csv', ['time_s,I [mV],II [mV]', ...rows].join('\n'))
}

describeWith(['chromium'], 'computed channels in the window', () => {
  it('are added from an example or typed, show a mistake at once, and are edited and removed', async () => {
    const { page, button, tab, type, sees, screenshot } = await openWindow({ file: leadsFile() })
    await tab('Math')
    await button('New computed channel').click()
    await button('Mains notch').click()
    await button('Add').click()
    await sees('= notch(I, 50)')

    await button('New computed channel').click()
    await type('Formula', 'II - V1')
    await sees('At character 6: there is no channel "V1". There are: I, II, "I notched".')
    await screenshot('math-mistake')
    await type('Formula', 'II - ')
    await button('I mV').last().click()
    await sees('The formula can be computed.')
    await type('Name', 'III')
    await button('Add').click()
    await sees('= II - I')
    expect(await page.getByLabel('Show III', { exact: true }).isChecked()).toBe(true)
    await sees('Heart rate (III)')
    await screenshot('math')

    await button('Edit III').click()
    await type('Formula', '(II - I) / 2')
    await button('Save').click()
    await sees('= (II - I) / 2')
    await button('Remove III').click()
    await expect.poll(() => page.getByLabel('Show III', { exact: true }).count()).toBe(0)
  })
})
