import { join } from 'node:path'
import { expect, it } from 'vitest'
import { tempFolder } from '../support/clean-up'
import { openMockBoard, printedLines, speedOf, unknownFrames } from '../support/mock-board'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium', 'socat'], 'picking a port', () => {
  it('fills in the device and the rate, keeps what was chosen by hand, and offers the rate beside the warning', async () => {
    const cwd = tempFolder()
    const { page, button, type, choose, sees, screenshot } = await openWindow({ cwd })
    const dialog = page.getByRole('dialog')
    const field = (label: string) => dialog.getByLabel(label, { exact: true })
    const sketch = await openMockBoard(printedLines, 9600, join(cwd, 'ttyUSB0'))
    await screenshot('welcome')
    await button('Connect to…').click()
    // The search takes a second or two, which a test that polls for its words can miss on a busy machine.
    const shown = await dialog.evaluateHandle((element) => {
      const texts: string[] = []
      const observer = new MutationObserver(() => texts.push(element.textContent))
      observer.observe(element, { subtree: true, childList: true, characterData: true })
      return texts
    })
    await type('Port', 'ttyUSB0')
    await expect.poll(() => dialog.innerText()).toContain('Found: Text lines')
    expect((await shown.jsonValue()).join()).toMatch(/Listening at \d+ baud/)
    await page.getByRole('img', { name: 'Trace of ppg' }).waitFor()
    expect(await field('Baud rate').inputValue()).toBe('9600')
    await screenshot('connect')

    await button('Use Pulse monitor').click()
    await type('Baud rate', 57600)
    await button('Listen again').click()
    await expect.poll(() => dialog.innerText()).toContain('Use 9600 baud')
    expect([await field('Device').inputValue(), await field('Baud rate').inputValue()]).toEqual([
      'ppg-monitor',
      '57600',
    ])
    expect(sketch.received()).toHaveLength(0)

    await dialog.getByRole('button', { name: 'Connect' }).click()
    await sees(/nothing decodes/)
    await screenshot('wrong-baud')
    await choose('Try at', '9600')
    await page.getByText(/nothing decodes/).waitFor({ state: 'detached' })
    await page.getByRole('tab', { name: 'Channel' }).waitFor()
    expect(await speedOf(sketch.path)).toBe(9600)

    const board = await openMockBoard(unknownFrames)
    await button('Connect').click()
    expect([await field('Device').inputValue(), await field('Port').inputValue()]).toEqual(['ppg-monitor', ''])
    await type('Port', board.path)
    await sees(/Frames of 9 bytes/)
    await screenshot('detect-frames')
    await button('Describe the frames').click()
    await dialog.waitFor({ state: 'detached' })
    await sees('Your own board')
  })
})
