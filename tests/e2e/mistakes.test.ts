import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { tempFile, tempFolder } from '../support/clean-up'
import { runCli } from '../support/cli'
import { readAll } from '../support/decode'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'ordinary mistakes', () => {
  it('lose nothing of a recording: a double click, typing after Mark, a reload and edits after Stop', async () => {
    const { page, button, tab, sees, folder, screenshot } = await openWindow()
    await button('Start a simulated bench').dblclick()
    await expect.poll(() => page.getByText('simulated', { exact: true }).count()).toBe(2)
    await button('Record').dblclick({ delay: 60 })
    await button(/^Stop 0:0[1-9]/).waitFor()

    await page.keyboard.type('marm raised')
    await screenshot('marker')
    await page.keyboard.press('Enter')
    await page.keyboard.type('arm rest')
    await page.keyboard.press('Escape')
    await page.waitForTimeout(800)
    await tab('Notes')
    await expect.poll(() => page.getByLabel('Marker label').first().inputValue()).toBe('arm raised')

    await page.getByLabel('Note', { exact: true }).pressSequentially('Half a sente')
    await page.reload()
    await tab('Notes')
    await expect.poll(() => page.getByLabel('Note', { exact: true }).inputValue()).toBe('Half a sente')
    await button(/^Stop \d/).waitFor()
    await page.locator('body').press('r')
    await sees(/Changes still go to/)
    await page.getByLabel('Note', { exact: true }).fill('Half a sentence')
    await page.getByLabel('Marker label').first().fill('Arm up')
    await screenshot('after-stop')

    const names = () => readdirSync(join(folder, 'recordings')).filter((name) => name.endsWith('.mcap'))
    const saved = async () => {
      const { session } = await readAll(join(folder, 'recordings', names()[0]))
      return [names().length, session.note, session.sortedMarkers()[0].label]
    }
    await expect.poll(saved).toEqual([1, 'Half a sentence', 'Arm up'])
  })

  it('keep the picked channel through a reload, and leave no error once the link is back', async () => {
    const { page, button, tab, type, sees } = await openWindow()
    await button('Simulate WiER monitor').click()
    await button('resp ohm').click()
    await page.reload()
    await tab('Channel')
    await expect.poll(() => page.getByLabel('Name', { exact: true }).inputValue()).toBe('resp')
    await type('Gain', 0)
    await sees('Gain cannot be 0.')

    await tab('Checks')
    await page.getByRole('region', { name: 'Frequency response' }).getByRole('button', { name: 'Run' }).click()
    await button('Finish').waitFor()
    await tab('Source')
    // The simulator is back in half a second, which polling could miss.
    await page.evaluate(() => {
      const { body } = document
      const note = () => body.textContent.includes('needs the link') && (body.dataset.told = 'yes')
      new MutationObserver(note).observe(body, { childList: true, subtree: true })
    })
    await button('Unplug').click()
    await page.locator('body[data-told]').waitFor()
    await page.getByText('The check needs the link').waitFor({ state: 'detached' })
  })

  it('run no shortcut for the name of a marker that failed', async () => {
    const file = join(tempFolder(), 'a.mcap')
    await runCli('record', '--device', 'cuff', '--simulate', '--seconds', '0.3', '--out', file)
    writeFileSync(`${file}.notes.json`, '{')
    const { page, button, sees, screenshot } = await openWindow({ file })
    await button('Mark').click()
    await sees('Not marked.')
    await page.keyboard.type('cuff released')
    await screenshot('not-marked')
    expect(await page.getByLabel('Name of the new marker').inputValue()).toBe('cuff released')
  })

  it('do not discard the markers on a table unasked', async () => {
    const { page, button, tab, sees, screenshot } = await openWindow({
      file: tempFile('a.csv', 'time,v\n0,1\n1,2\n2,3\n'),
    })
    await button('Mark').dblclick()
    await page.keyboard.type('Here\n')
    await tab('Notes')
    await expect.poll(() => page.getByLabel('Marker label').inputValue()).toBe('Here')
    await page.setViewportSize({ width: 1024, height: 720 })
    await button('Close file').click()
    await sees('Discard your markers, note and formulas?')
    await screenshot('question')
    await button('Cancel').dblclick()
    expect(await button('Cursors').getAttribute('aria-pressed')).toBe('false')
    await button('Close file').click()
    await button('Discard them').click()
    await button('Start a simulated bench').waitFor()
  })
})
