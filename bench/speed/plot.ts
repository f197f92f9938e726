import { Random } from '@shared/util/random'
import { cleanUp, later } from '../../tests/support/clean-up'
import { connectPort } from '../../tests/support/plot'
import { openPty } from '../../tests/support/pty'
import { sleep } from '../../tests/support/wait'
import { openWindow } from '../../tests/support/window'
import { openPlainPage } from '../support/plain-browser'
import { libraryFrameRate } from '../support/plot-baselines'
import { percentile, report } from '../support/report'

const RATE = 8000
const SPAN_SECONDS = 10
const SPIKE_EVERY = 2.5 * RATE
// No multiple of a frame, so that the steps fall at every phase of it.
const STEP_EVERY = 1931
const wallClock = () => performance.timeOrigin + performance.now()

/** Two noisy sines, a flat line with one-sample spikes, and a square wave whose steps are timed. */
function stream(write: (text: string) => unknown) {
  const random = new Random(1)
  const start = performance.now()
  const steps: number[] = []
  let sent = 0
  const timer = setInterval(() => {
    let text = ''
    for (const due = ((performance.now() - start) * RATE) / 1000; sent < due; sent++) {
      const sine = (hertz: number) =>
        Math.round(2000 + 1000 * Math.sin((2 * Math.PI * hertz * sent) / RATE) + 100 * random.next())
      text += `${sine(1)},${sine(3)},${sent % SPIKE_EVERY === 0 ? 1000 : 0},${Math.floor(sent / STEP_EVERY) % 2}\n`
      if (sent % (2 * STEP_EVERY) === STEP_EVERY) steps.push(wallClock())
    }
    write(text)
  }, 4)
  later(() => clearInterval(timer))
  return steps
}

/** Runs in the page. Looks at the traces' pixels once they have been drawn, for so many seconds. */
async function watchFrames({ seconds, look }) {
  const canvas = document.querySelector<HTMLCanvasElement>('.traces canvas')
  const pen = canvas.getContext('2d')
  const lane = (canvas.height - 22) / 4
  // Traces have strong colours, and the axes are grey.
  const inked = (x, y, width, height) => {
    const { data } = pen.getImageData(x, y, width, height)
    return Array.from({ length: data.length / 4 }, (_, at) => {
      const [red, green, blue, alpha] = data.subarray(4 * at, 4 * at + 4)
      return alpha > 60 && Math.max(red, green, blue) - Math.min(red, green, blue) > 80
    })
  }
  const seen = { box: { width: canvas.width, height: canvas.height }, frames: 0, spikes: [], steps: [] }
  let drawn = false
  let wasHigh
  pen.clearRect = function (...area) {
    drawn = true
    CanvasRenderingContext2D.prototype.clearRect.apply(this, area)
  }
  const afterFrame = new MessageChannel()
  for (const end = performance.now() + seconds * 1000; performance.now() < end;) {
    // A task queued in an animation frame runs once the page has handed that frame over for display.
    await new Promise((resolve) => {
      afterFrame.port1.onmessage = resolve
      requestAnimationFrame(() => afterFrame.port2.postMessage(null))
    })
    if (!drawn) continue
    drawn = false
    seen.frames++
    if (!look) continue
    const time = performance.timeOrigin + performance.now()
    const isHigh = inked(canvas.width - 16, 6 + 3 * lane, 4, 0.3 * lane).some(Boolean)
    if (isHigh && wasHigh === false) seen.steps.push(time)
    wasHigh = isHigh
    seen.spikes.push(inked(0, 6 + 2.3 * lane, canvas.width, 1).filter((ink, at, row) => ink && !row[at - 1]).length)
  }
  return seen
}

const board = await openPty()
const window = await openWindow()
await connectPort(window, board.path, RATE)
const url = window.page.url()
await window.page.context().browser().close()
const evaluate = await openPlainPage(url)
const steps = stream(board.write)
await sleep(1000 * (SPAN_SECONDS + 2))
const { frames } = await evaluate(watchFrames, { seconds: 10, look: false })
const seen = await evaluate(watchFrames, { seconds: 40, look: true })
const { box } = seen
await cleanUp()

const delays = seen.steps.map((shown) => shown - steps.findLast((sent) => sent < shown))
// Four spikes are in the span, less one while it is at an edge.
const withSpikes = seen.spikes.filter((count) => count >= 3).length
const [echarts, uplot] = [
  await libraryFrameRate('echarts', box, RATE * SPAN_SECONDS),
  await libraryFrameRate('uplot', box, RATE * SPAN_SECONDS),
]
await cleanUp()

report(
  'The live plot: 4 traces at 8,000 samples/s from a pseudo-terminal, 10 s span, 1280x720, against libraries given every sample',
  [
    {
      name: 'Frames drawn',
      value: `${(frames / 10).toFixed(1)} /s`,
      baseline: `ECharts ${echarts.toFixed(1)}, uPlot ${uplot.toFixed(1)}`,
      target: '55 /s',
      met: frames >= 550,
    },
    {
      name: 'One-sample spikes visible',
      value: `in ${withSpikes} of ${seen.frames} frames`,
      target: 'always',
      met: withSpikes === seen.frames,
    },
    {
      name: `Byte to pixel, 95th percentile of ${delays.length}`,
      value: `${percentile(delays, 0.95).toFixed(0)} ms (median ${percentile(delays, 0.5).toFixed(0)})`,
      target: '50 ms',
      met: percentile(delays, 0.95) <= 50,
    },
  ],
)
