import { expect, it } from 'vitest'
import { openMockBoard, printedLines, speedOf, unknownFrames } from '../support/mock-board'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium', 'socat'], 'picking a port', () => {
  it('fills in the device and the rate, keeps what was chosen by hand, and offers the rate beside the warning', async () => {
    const { page, button, type, choose, sees, screenshot } = await openWindow()
    const dialog = page.getByRole('dialog')
    const field = (label: string) => dialog.getByLabel(label, { exact: true })
    const sketch = await openMockBoard(printedLines, 9600)
    await screenshot('welcome')
    await button('Connect to…').click()
    await type('Port', sketch.path)
    await sees(/Listening at/)
    await screenshot('detect-listening')
    await sees('Found: Text lines')
    await page.getByRole('img', { name: 'Trace of ppg' }).waitFor()
    expect(await field('Baud rate').inputValue()).toBe('9600')
    await screenshot('connect')

    await button('Use Pulse monitor').click()
    await type('Baud rate', 57600)
    await button('Listen again').click()
    await button('Use 9600 baud').waitFor()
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
