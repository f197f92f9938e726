import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { toHex } from '@shared/util/bytes'
import { accessibilityFaults } from '../support/accessibility'
import { simulatedTraffic } from '../support/bgapi'
import { tempFile } from '../support/clean-up'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

/** Four seconds of a WiER's line, in which the module refuses one packet. */
function faultyLog() {
  const sent = simulatedTraffic(4)
  const refused = sent.findIndex(({ time, direction, bytes }) => time > 2 && direction === 'rx' && bytes[3] === 5)
  sent[refused].bytes.set([0x82, 0x01], 4)
  const lines = sent.map(({ time, direction, bytes }) => `${time.toFixed(3)} ${direction} ${toHex(bytes)}\n`)
  return tempFile('line.txt', lines.join(''))
}

describeWith(['chromium'], 'traffic as the main view', () => {
  it('leads to a fault and its cause, and keeps bookmarks, widths and the view across a reload', async () => {
    const { page, button, choose, type, sees, saved, screenshot } = await openWindow({ file: faultyLog() })
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
    const table = page.getByRole('grid', { name: 'Traffic' })
    const detail = page.getByRole('region', { name: 'Event' })
    const picked = table.getByRole('row', { selected: true })
    await expect.poll(() => table.getByRole('row').count()).toBeGreaterThan(15)
    expect((await page.getByRole('img', { name: 'Plot' }).boundingBox()).height).toBeLessThan(130)

    await page.keyboard.type('pk')
    await picked.getByText('Failed result').waitFor()
    await picked.getByRole('img', { name: 'Bookmarked' }).waitFor()
    await page.keyboard.press('k')
    await picked.getByRole('img', { name: 'Bookmarked' }).waitFor({ state: 'detached' })
    await page.keyboard.press('Control+c')
    await sees('Copied 1 row.')
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^ +2\.\d+ .*Failed result/)
    await detail.getByText(/buffers are full/).waitFor()
    await table.press('ArrowUp')
    await picked.getByText('result=out_of_memory').waitFor()
    await table.press('k')
    await picked.getByRole('img', { name: 'Bookmarked' }).waitFor()
    expect(await accessibilityFaults(page, 'main')).toEqual([])
    await screenshot('traffic-main')

    await button('Only bookmarked rows').click()
    await sees(/^1 row$/)
    await button('Copy or export these rows').click()
    await button('Copy').click()
    await sees('Copied 1 row.')
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/out_of_memory.*\[00 02 02 05 82 01\]\n$/)
    await button('Export…').click()
    await choose('Format', 'Traffic as JSON lines (.jsonl)')
    const path = await saved(() => button('Export').click())
    expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ name: 'attributes_send', error: 'out_of_memory' })

    const grip = page.getByRole('separator', { name: 'Width of the column Dir.' })
    await grip.press('ArrowRight')
    await button('Plot view').click()
    await button('Traffic view').waitFor()
    await page.reload()
    await picked.getByRole('img', { name: 'Bookmarked' }).waitFor()
    expect(await grip.getAttribute('aria-valuenow')).toBe('52')
    await button('Traffic view').click()

    await type('Filter the traffic', 'direction:tx')
    await page.getByRole('img', { name: 'Plot' }).click({ position: { x: 200, y: 30 } })
    await picked.getByText(/WiER samples/).waitFor()
  })
})
