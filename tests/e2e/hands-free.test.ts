import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { Random } from '@shared/util/random'
import { accessibilityFaults } from '../support/accessibility'
import { tempFolder } from '../support/clean-up'
import { countsAt } from '../support/manifold'
import { openMockBoard } from '../support/mock-board'
import { openPty } from '../support/pty'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const GAUGE_LAG_MS = 600

/** A board with two sensors, two with one each, and a gauge in kPa that answers late and only when asked. */
async function openManifold() {
  const [folder, random] = [tempFolder(), new Random(3)]
  const steps = [{ at: 0, pressure: 0 }]
  const pressure = (ago = 0) => steps.findLast(({ at }) => at <= Date.now() - ago).pressure
  const counts = (bow: number) => countsAt(pressure(), { bow }, random)
  const boards = await Promise.all([
    openMockBoard(() => `a:${counts(0.5)},b:${2 * counts(-1)}\r\n`, undefined, join(folder, 'COM3')),
    openMockBoard(() => `c:${counts(5)}\r\n`, undefined, join(folder, 'COM4')),
    openMockBoard(() => `d:${counts(1) + 5000}\r\n`, undefined, join(folder, 'COM5')),
  ])
  const gauge = await openPty(join(folder, 'COM6'))
  gauge.fromHost.on('data', (bytes) => {
    if (String(bytes).includes('PRES?\r')) void gauge.write(`${(pressure(GAUGE_LAG_MS) / 7.50062).toFixed(2)} kPa\r\n`)
  })
  return { boards, gauge, pump: (to: number) => steps.push({ at: Date.now(), pressure: to }) }
}

describeWith(['chromium', 'socat'], 'hands-free calibration', () => {
  it('calibrates four sensors against a gauge with no typed pressure, and fails the bowed one', async () => {
    const [{ boards, gauge, pump }, window] = await Promise.all([openManifold(), openWindow()])
    const { page, button, tab, type, choose, sees, saved, screenshot } = window
    const dialog = page.getByRole('dialog')
    await page.evaluate(() => {
      const { start } = OscillatorNode.prototype
      OscillatorNode.prototype.start = function (when) {
        document.body.dataset.notes = String(Number(document.body.dataset.notes ?? 0) + 1)
        start.call(this, when)
      }
    })
    await button('Pressure').click()
    await tab('Hands-free')
    for (const { path } of [...boards, gauge]) {
      await button(/^Connect (a|another) board or gauge…$/).click()
      await type('Port', path)
      await dialog.getByRole('button', { name: 'Connect', exact: true }).click()
      await dialog.waitFor({ state: 'hidden' })
    }
    await button('Ask the gauge…').click()
    await type('Command', 'PRES?')
    await choose('Line ending', 'CR')
    await screenshot('hands-free-ask')
    await button('Start asking').click()
    await dialog.waitFor({ state: 'hidden' })
    await page.getByLabel('Serial number of a on COM3').focus()
    for (const serial of ['PS-1', 'PS-2', 'PS-3', 'PS-4']) await page.keyboard.type(`${serial}\n`)
    await button('New procedure…').click()
    await type('Name', 'Incoming')
    await type('Pressures', '0, 150, 300')
    await choose('Directions', 'Going up')
    await screenshot('hands-free-procedure')
    await dialog.getByRole('button', { name: 'Save' }).click()
    await page.getByLabel('Its unit').or(page.getByLabel('Typed in')).waitFor({ state: 'hidden' })
    await screenshot('hands-free-setup')
    await button('Start').click()

    await sees('Point taken. Next: 150 mmHg going up.')
    pump(151)
    await sees('Point taken. Next: 300 mmHg.')
    pump(298)
    await sees('The procedure is complete.')
    await screenshot('hands-free')
    const results = page.getByRole('table', { name: 'Summary' }).locator('strong')
    await expect.poll(() => results.allTextContents()).toEqual(['Pass', 'Pass', 'Fail', 'Pass'])
    expect(await page.locator('body').getAttribute('data-notes')).toBe('8')
    expect(await accessibilityFaults(page, '[role=tabpanel]')).toEqual([])

    await button('Save…').click()
    await type('Next due', '31.02.2026')
    await type('Its due date', '1.2.2003')
    await sees('There is no such day.')
    await sees('past its due date')
    await screenshot('hands-free-save')
    await type('Next due', '')
    await button('Save and apply').click()
    const csv = readFileSync(await saved(() => button('Summary (CSV)').click()), 'utf8')
    const rows = csv
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(','))
    expect(rows.map(([serial, , result, gain, offset]) => [serial, result, 1 / Number(gain), Number(offset)])).toEqual([
      ['PS-1', 'Pass', expect.closeTo(1000, -1), expect.closeTo(-20, 0)],
      ['PS-2', 'Pass', expect.closeTo(2000, -1), expect.closeTo(-20, 0)],
      ['PS-3', 'Fail', expect.closeTo(1000, -1), expect.closeTo(-20, 0)],
      ['PS-4', 'Pass', expect.closeTo(1000, -1), expect.closeTo(-25, 0)],
    ])
    const certificate = readFileSync(await saved(() => button('Certificate of PS-3').click()), 'utf8')
    expect(certificate).toMatch(/Result: Fail[^]*2003-02-01 \(overdue\)[^]*PS-3[^]*Incoming[^]*in kPa/)

    await button('PS-4').click()
    await button('Send to the board…').click()
    await type('Template', 'CAL {gain:.2f} {offset}')
    await sees('Give it more digits.')
    await type('Template', 'CAL {gain*1e6:.1f} {offset:.1f}')
    await screenshot('hands-free-send')
    expect(boards[2].received()).toHaveLength(0)
    await button('Send').click()
    await expect.poll(() => String(boards[2].received())).toMatch(/^CAL (999|1000)\.\d -2[45]\.\d\n$/)
    await button('Verify the boards').waitFor()
    await screenshot('hands-free-saved')
  })
})
