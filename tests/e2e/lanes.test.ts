import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { connectPort } from '../support/plot'
import { openPty } from '../support/pty'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const lines = (from: number, count: number) =>
  Array.from({ length: count }, (_, at) => {
    const spike = (from + at) % 2000 === 1000 ? 2 : 0
    return `a:${spike} mV,b:${from + at < 4000 ? -1 : -2} mV,cuff:120 mmHg\n`
  }).join('')

/** Runs in the page. How many separate marks of strong colour cross the top quarter of the first lane. */
function spikesDrawn() {
  const canvas = document.querySelector<HTMLCanvasElement>('.traces canvas')
  const { data } = canvas.getContext('2d').getImageData(0, 30, canvas.width, 1)
  const isInked = (x) => Math.abs(data[4 * x + 1] - data[4 * x]) > 50
  return Array.from({ length: canvas.width }).filter((_, x) => isInked(x) && !isInked(x - 1)).length
}

describeWith(['chromium', 'socat'], 'lanes', () => {
  it('are overlaid, parted, moved and sized by mouse and by menu, and show their values', async () => {
    const board = await openPty()
    const window = await openWindow()
    const { page, button, choose, sees, saved, screenshot } = window
    await connectPort(window, board.path, 1000)
    const lane = (names: string) => page.getByRole('group', { name: `Lane of ${names}`, exact: true })
    const order = () =>
      page
        .getByRole('group', { name: /^Lane of/ })
        .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel.slice(8)).join(' | '))
    const plot = page.getByRole('img', { name: 'Plot' })

    // The second half is drawn onto what is kept of the first.
    await board.write(lines(0, 4000))
    // The cuff channel would give it a longer span.
    await window.type('Span', 10.5)
    await expect.poll(() => page.evaluate(spikesDrawn)).toBe(2)
    await board.write(lines(4000, 9000))
    await expect.poll(() => page.evaluate(spikesDrawn)).toBe(5)
    const sending = setInterval(() => board.write(lines(4001, 1)), 300)
    await expect.poll(() => lane('b').innerText()).toMatch(/-2\s+mV/)
    clearInterval(sending)
    await plot.hover({ position: { x: 20, y: 100 } })
    await expect.poll(() => lane('b').innerText()).toMatch(/-1\s+mV/)

    await button('Lane menu of b').dragTo(lane('a'))
    await expect.poll(order).toBe('a, b | cuff')
    await page.getByTitle('Set up cuff').dragTo(lane('a, b'))
    await expect.poll(order).toBe('a, b, cuff')
    await screenshot('overlaid')
    await button('Lane menu of cuff').dragTo(plot, { targetPosition: { x: 100, y: 8 } })
    await expect.poll(order).toBe('cuff | a, b')

    await button('Lane menu of cuff').press('Enter')
    await sees('10 mm/mV needs V, mV or µV, and cuff is in mmHg.')
    await button('Move down').press('Enter')
    await page.getByRole('dialog').getByRole('button', { name: 'Taller' }).press('Enter')
    await button('Pink').press('Enter')
    await page.keyboard.press('Escape')
    await expect.poll(order).toBe('a, b | cuff')
    await expect.poll(() => button('Lane menu of cuff').evaluate((own) => own === document.activeElement)).toBe(true)
    const heightOf = async (names: string) => (await lane(names).boundingBox()).height
    expect((await heightOf('cuff')) / (await heightOf('a, b'))).toBeCloseTo(1.5, 1)

    await button('Lane menu of b').click()
    await page.getByLabel('ECG paper').check()
    await button('Own lane').click()
    await expect.poll(order).toBe('a | b | cuff')
    await choose('Channel to overlay', 'cuff')
    await button('Overlay').click()
    await expect.poll(order).toBe('a | b, cuff')
    await page.keyboard.press('Escape')
    await choose('Time axis', 'Time of day')
    await expect.poll(() => lane('a').innerText()).toMatch(/–\s+mV\s+25 mm\/s/)
    await screenshot('paper')
    expect(readFileSync(await saved(() => button('Save PNG').click())).length).toBeGreaterThan(5000)

    await button('Show none of the channels').click()
    await sees('No channel is shown')
    await button('Show all channels').click()
    await expect.poll(order).toBe('a | b, cuff')
  })
})
