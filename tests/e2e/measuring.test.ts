import { expect, it } from 'vitest'
import { tempFile } from '../support/clean-up'
import { syntheticBreathing, syntheticEcg } from '../support/signals'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const RATE = 500

function benchFile() {
  const breathing = syntheticBreathing(90, RATE)
  const rows = Array.from(syntheticEcg(90, RATE).values, (mv, at) => {
    const hum = 0.1 * Math.sin((2 * Math.PI * 50 * at) / RATE)
    return [at / RATE, mv + hum, breathing[at]].map((value) => value.toFixed(4)).join()
  })
  return tempFile('simulated.csv', ['time_s,ecg [mV],resp [ohm]', ...rows].join('\n'))
}

describeWith(['chromium'], 'measuring in the window', () => {
  it('shows the rates, names the mains, filters it away and plots the intervals', async () => {
    const { page, button, tab, choose, type, sees, screenshot } = await openWindow({ file: benchFile() })
    const text = (role: 'group' | 'region', name: string) =>
      expect.poll(() => page.getByRole(role, { name, exact: true }).textContent())
    await sees('0:10.0 / 1:30.0')
    await page.keyboard.press('End')
    await text('group', 'Heart rate').toMatch(/rate7[123]/)
    await text('group', 'Breathing rate').toMatch(/rate15/)

    await tab('Filter')
    await tab('Spectrum')
    await text('region', 'Spectrum: figures').toMatch(/Mains50 Hz, 0\.07\d* mV/)
    await screenshot('spectrum')
    await button('ECG monitor').click()
    await choose('Mains notch', '50 Hz')
    await text('region', 'Spectrum: figures').toMatch(/No peak.*0\.5–40 Hz, 50 Hz notch/)
    await type('Low-pass', 300)
    await sees('Not applied: half the rate is 250 Hz.')
    await button('ECG monitor').click()

    await tab('Intervals')
    await sees('108 beats in the file')
    await text('region', 'Intervals: figures').toMatch(/Mean NN83\d.*SDNN2\d/)
    await screenshot('measuring')
    await choose('Intervals of', 'resp')
    await text('region', 'Intervals: figures').toMatch(/Breathing rate1[45]/)
    await choose('Intervals of', 'ecg')
    await button('Cursors').click()
    await sees(/[345] beats between the cursors/)
  })
})
