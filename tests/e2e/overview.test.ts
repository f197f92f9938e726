import { expect, it } from 'vitest'
import { exported, sessionOf } from '../main/formats/support'
import { connectPort } from '../support/plot'
import { openPty } from '../support/pty'
import { syntheticEcg } from '../support/signals'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

async function leadsFile() {
  const values = [...syntheticEcg(100, 100).values]
  const names = ['I', 'II', 'V1', 'V2', 'V3', 'V4', 'V5', 'V6', 'vx']
  const session = sessionOf(names.map((name) => ({ name, stretches: [[0, 100, values]] })))
  session.addMarker({ time: 40, label: 'cable moved' })
  session.addMarker({ time: 70, label: 'lamp on' })
  return (await exported(session, 'leads.edf')).paths[0]
}

describeWith(['chromium', 'socat'], 'the overview', () => {
  it('scrubs a file from its start, jumps to markers and problems, and leaves nothing to the next board', async () => {
    const window = await openWindow({ file: await leadsFile() })
    const { page, button, sees, tab } = window
    const span = page.getByLabel('Span', { exact: true })
    const strip = page.getByRole('region', { name: 'Overview' }).getByRole('slider')
    const end = () => expect.poll(async () => Number(await strip.getAttribute('aria-valuenow')))
    await sees('0:10.0 / 1:40.0')
    expect(await page.getByRole('group', { name: /^Heart rate/ }).count()).toBe(1)
    expect(await page.getByRole('navigation').getByRole('checkbox', { checked: true }).count()).toBe(9)

    await sees('2 markers')
    await page.keyboard.press('n')
    await sees('Marker 1 of 2 at 0:40.00: cable moved')
    await sees('0:45.0 / 1:40.0')
    await button('Next marker').click()
    await page.keyboard.press(']')
    await sees('No later marker.')
    await end().toBe(75)

    const { x, y, width } = await strip.boundingBox()
    async function drag(from: number, to: number) {
      await page.mouse.move(x + (from * width) / 100, y + 15)
      await page.mouse.down()
      await page.mouse.move(x + (to * width) / 100, y + 15)
      await page.mouse.up()
    }
    await drag(25, 25)
    await end().toBeCloseTo(30, 0)
    await drag(23, 43)
    await end().toBeCloseTo(50, 0)
    await drag(50, 60)
    await expect.poll(async () => Number(await span.inputValue())).toBeCloseTo(20, 0)
    await strip.press('PageUp')
    await end().toBeCloseTo(40, 0)
    await button('Play').click()
    await sees(/^0:4[01]\.[1-9] \//)

    await page.getByRole('img', { name: 'Plot' }).click({ position: { x: 300, y: 30 }, modifiers: ['Shift'] })
    await page.keyboard.press('e')
    expect(await page.getByRole('dialog').locator('option:checked').last().innerText()).toMatch(/^Between the cursors/)
    await page.keyboard.press('Escape')

    const board = await openPty()
    await connectPort(window, board.path, 100)
    await board.write(`${'1,2\n'.repeat(200)}7.${'0'.repeat(90)}\n${'1,2\n'.repeat(2000)}`)
    await end().toBeGreaterThan(21.9)
    expect(await span.inputValue()).toBe('10')
    await button('Previous problem').click()
    await sees(/^Problem 1 of 1 at [\d:.]+: Rejected/)
    await tab('Traffic')
    const reason = page.getByRole('grid', { name: 'Traffic' }).getByText(/^": 1 value where/)
    expect(await reason.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0)
    await strip.press('End')
    await button('Pause').waitFor()
  })
})
