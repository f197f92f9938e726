import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

type Window = Awaited<ReturnType<typeof openWindow>>

async function connectMonitor({ page, button, choose }: Window) {
  await button('Connect').click()
  await choose('Device', 'Pulse monitor')
  await choose('Through', 'Simulator')
  await page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
}

describeWith(['chromium'], 'the pulse monitor in the window', () => {
  it('shows its values, takes a curve and a glucose fit, and raises an alarm with sound', async () => {
    const window = await openWindow()
    const { page, button, type, choose, sees, screenshot } = window
    const tile = (name: string) =>
      page.getByRole('tabpanel').getByRole('group', { name, exact: true }).first().innerText()
    await page.evaluate(() => {
      const { start } = AudioBufferSourceNode.prototype
      AudioBufferSourceNode.prototype.start = function () {
        document.body.dataset.beeping = 'true'
        this.onended = () => delete document.body.dataset.beeping
        start.call(this)
      }
    })
    await connectMonitor(window)
    await expect.poll(() => tile('Temperature')).toMatch(/23\.4[^]*± 0\.1 · 0 s old/)

    await button('Glucose fit…').click()
    for (const [reference, density] of [
      [82, 0.007],
      [104, 0.009],
      [139, 0.012],
    ]) {
      await type('Reference meter', reference)
      await type('At optical density', density)
      await button('Add the reading').click()
      await page.getByRole('cell', { name: String(reference), exact: true }).waitFor()
    }
    await button('Fit the line').click()
    await sees(/Fitted to 3 readings/)
    await expect.poll(() => tile('Glucose (experimental)')).toMatch(/(9\d|10\d)\s+mg\/dL\s+± /)
    await screenshot('glucose')
    await button('Close').click()
    await expect.poll(() => tile('SpO2')).toMatch(/97/)
    if (process.env.SCREENSHOTS) await expect.poll(() => tile('10 s count × 6')).toMatch(/± 6/)
    await screenshot('pulse')
    await button('SpO2 curve…').click()
    await type('a', 100)
    await screenshot('spo2-curve')
    await button('Save').click()
    await expect.poll(() => tile('SpO2')).toMatch(/87/)

    await button('Alarms').click()
    await button('New alarm').click()
    await choose('Value', 'SpO2')
    await type('Delay', 0)
    await screenshot('alarm-dialog')
    await button('Save').click()
    const banner = page.getByRole('region', { name: 'Raised alarms' })
    await expect.poll(() => banner.innerText()).toMatch(/▼ LOW\s+SpO2 low: 87 %, limit 90 %/)
    await page.locator('body[data-beeping]').waitFor()
    await screenshot('alarms')
    await button('Plot').click()
    await screenshot('alarm-plot')
    await button('Mute 2 min').click()
    await sees(/Muted for/)
    await page.locator('body:not([data-beeping])').waitFor()
    await button('Acknowledge').click()
    await sees('✓ Acknowledged')
  })

  it('keeps every reading that it has shown through a kill -9, and resumes the log', async () => {
    const first = await openWindow()
    const rowsOf = ({ page }: Window) => page.getByRole('rowgroup').getByRole('row').allInnerTexts()
    await connectMonitor(first)
    await first.sees('23.4')
    await first.button('Logging').click()
    await first.button('New log').click()
    await first.type('Name', 'Overnight')
    await first.type('Interval', 0.2)
    await first.type('Number of readings', 10_000)
    await first.page.getByRole('checkbox', { name: 'Temperature' }).check()
    await first.screenshot('log-dialog')
    await first.button('Start').last().click()
    await expect.poll(async () => (await rowsOf(first)).length).toBeGreaterThan(3)
    await first.kill()
    const shown = await rowsOf(first)
    const lastShown = parseInt(shown.at(-1))

    const second = await openWindow({ folder: first.folder })
    await second.button('Logging').click()
    await second.sees('interrupted')
    await second.page
      .getByRole('rowgroup')
      .evaluate((rows, first) => (rows.scrollTop = 22 * first), parseInt(shown[0]) - 1)
    await expect.poll(() => rowsOf(second)).toEqual(expect.arrayContaining(shown))
    await connectMonitor(second)
    await second.button('Logging').click()
    await second.button('Resume').click()
    const taken = async () => Number(await second.page.getByLabel('Readings taken').getAttribute('value'))
    await expect.poll(taken).toBeGreaterThan(lastShown + (process.env.SCREENSHOTS ? 80 : 3))
    await second.screenshot('logging')
    await second.button('Interrupt').click()
    await second.sees('interrupted')
    const lines = readFileSync(await second.saved(() => second.button('Export CSV').click()), 'utf8')
      .trim()
      .split('\n')
    expect(lines.slice(1).map((line) => parseInt(line))).toEqual(
      Array.from({ length: await taken() }, (_, at) => at + 1),
    )
    await second.sees('Overnight')
  })
})
