import { expect, it } from 'vitest'
import { noiseTable } from '../support/captures'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'before and after', () => {
  it('tells whether the noise is lower, and aligns the reference by typing, dragging and cursors', async () => {
    const window = await openWindow({ file: noiseTable({ name: 'after.csv', size: 0.01, hum: 0.01 }) })
    const { page, button, pick, type, tab, sees, screenshot } = window
    const plot = page.getByRole('img', { name: 'Plot' })
    const shift = async () => Number(await page.getByLabel('Shift', { exact: true }).inputValue())
    const textOf = (name: string) => () => page.getByRole('region', { name }).innerText()
    const lane = page.getByRole('group', { name: 'Lane of ecg, Ref: ecg', exact: true })

    await pick([noiseTable({ size: 0.02, hum: 0.02 })], () => button('Compare with…').click())
    await lane.waitFor()
    await expect.poll(textOf('Noise against the reference')).toMatch(/ecg.*-6\.0 dB/)
    await tab('Spectrum')
    await expect.poll(textOf('Spectrum: figures')).toMatch(/-6\.0 dB/)
    const { x, y, width } = await plot.boundingBox()
    await page.mouse.click(x + 0.2 * width, y + 40)
    await plot.click({ position: { x: 0.6 * width, y: 40 }, modifiers: ['Shift'] })
    await expect.poll(textOf('Cursor measurements')).toMatch(/Difference.*\(-6\.0 dB\)/)
    await screenshot('compare')

    await button('Align').click()
    await expect.poll(shift).toBeLessThan(0)
    await type('Shift', 100)
    await sees('The two share no samples between the cursors.')
    await expect.poll(textOf('Cursor measurements')).toMatch(/Difference mV(\s+–){9}/)
    await page.keyboard.down('Shift')
    await page.mouse.move(x + 0.3 * width, y + 40)
    await page.mouse.down()
    await page.mouse.move(x + 0.5 * width, y + 40, { steps: 2 })
    await page.mouse.up()
    await page.keyboard.up('Shift')
    await expect.poll(shift).toBeGreaterThan(100)

    await page.reload()
    await lane.waitFor()
    await button('Close the reference').click()
    await page.getByRole('group', { name: 'Lane of ecg', exact: true }).waitFor()
  })
})
