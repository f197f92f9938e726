import type { Page } from 'playwright-core'

/** How many pixel columns of the plot have some trace in them, out of 700, whatever its width. */
export const drawnColumns = (page: Page) =>
  page.evaluate(() => {
    const canvas = document.querySelector<HTMLCanvasElement>('.traces canvas')
    if (!canvas || canvas.height <= 24) return 0
    // Without the time axis, whose text may have coloured fringes.
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height - 24)
    const columns = new Set()
    for (let at = 0; at < data.length; at += 4) {
      // Traces have strong colours, and the axes are grey.
      const [red, green, blue] = [data[at], data[at + 1], data[at + 2]]
      if (Math.max(red, green, blue) - Math.min(red, green, blue) > 80) columns.add((at / 4) % width)
    }
    return (700 * columns.size) / width
  })

/** Connects a port through the dialog, as a text device unless another is named. */
export async function connectPort({ page, button, choose, type }, path: string, rate: number, device = 'Text lines') {
  await button('Connect').click()
  await choose('Device', device)
  await type('Port', path)
  await type('Baud rate', 115200)
  await type('Sample rate', rate)
  await page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
  await page.getByRole('dialog').waitFor({ state: 'detached' })
}
