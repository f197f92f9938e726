import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { logOf, MAY_24, MAY_30 } from '../support/eeprom'
import { captureFile, reading, writing } from '../support/i2c'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'reading an EEPROM in the window', () => {
  it('goes from a simulated monitor to its readings, and from a reading to its bytes', async () => {
    const { page, button, sees, type, tab, screenshot } = await openWindow()
    await button('Simulate HL168Y monitor').click()
    await type('Year of the newest', 2023)
    await type('A reading every', 0.2)
    await sees('2023-01-03')
    await type('A reading every', 3600)
    await page.reload()
    await sees('2022-12-31')
    await screenshot('hl168y')
    await page.getByTitle('Show its bytes: 014, 015').first().click()
    await sees('History of 0x015')
    expect(await page.getByRole('gridcell', { selected: true }).count()).toBe(2)
    for (const key of ['ArrowUp', 'ArrowRight', 'ArrowRight'])
      await page.getByRole('grid', { name: 'Memory map' }).press(key)
    await sees('History of 0x007')
    await page.getByRole('grid', { name: 'Memory map' }).blur()
    await screenshot('eeprom-live')
    await tab('Traffic')
    await sees(/Slot \d+: \d+ Jan/)
  })

  it('opens a pasted log and a capture, compares two moments and exports', async () => {
    const { page, button, sees, type, choose, tab, saved, open, screenshot } = await openWindow()
    await button('Paste a log').click()
    const slots = [...MAY_30, ...MAY_24.with(5, 0x3a), 5, 1]
    await type('Log', `${logOf('read', 16, slots)}${logOf('write', 16, MAY_24)}W 007 01 R 007 02`)
    await button('Open the log').click()
    await type('Year of the newest', 2010)
    await choose('Dates', 'US (m/d/y)')
    for (const text of ['overwritten', 'systolic byte 3a is not BCD', '2 of 8 bytes seen']) await sees(text)
    await screenshot('hl168y-pasted')
    const rows = ['5/24/2010 22:21,132,78,86,0', '5/30/2010 18:40,111,82,68,0']
    expect(readFileSync(await saved(() => button('Save CSV').click()), 'utf8')).toContain(rows.join('\n'))
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
    await button('Copy').click()
    await sees('Copied')
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(rows[1].replaceAll(',', '\t'))

    await tab('Memory')
    await page.getByLabel('Operations shown').fill('18')
    await sees('After 18 of 28')
    await button('Compare').click()
    await button('Follow').click()
    await sees('7 cells differ')
    await button('0x007: ·· → 02').click()
    await sees('Contradicts the last write')
    await screenshot('eeprom-compare')
    const binary = readFileSync(await saved(() => button('Save binary').click()))
    expect([binary.length, ...binary.subarray(15, 24)]).toEqual([1024, 0xff, ...MAY_24])

    await open(captureFile(writing(0x20, [0xca, 0xfe]) + reading(0x120, [0x42]), { probes: ['D0', 'D1', 'D2'] }))
    await sees('3 of 1024 cells seen')
    await choose('SDA', 'D2')
    await sees('No EEPROM answers')
    await choose('SDA', 'D1')
    await sees('3 of 1024 cells seen')
    await choose('Chip', '24c02')
    await choose('Chip shown', '24c02 at 0x51')
    await sees('1 of 256 cells seen')
    await screenshot('eeprom-capture')
    expect(readFileSync(await saved(() => button('Save Intel HEX').click()), 'utf8')).toBe(
      ':01002000429D\n:00000001FF\n',
    )
  })
})
