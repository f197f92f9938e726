import type { Page } from 'playwright-core'

/** How many pixel columns of the plot have some trace in them. */
export const drawnColumns = (page: Page) =>
  page.evaluate(() => {
    const canvas = document.querySelector<HTMLCanvasElement>('.traces canvas')
    if (!canvas?.width) return 0
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
    const columns = new Set()
    for (let at = 3; at < data.length; at += 4) if (data[at] > 0) columns.add(((at - 3) / 4) % width)
    return columns.size
  })
