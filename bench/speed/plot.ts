import { cleanUp } from '../../tests/support/clean-up'
import { CLI } from '../../tests/support/cli'
import { sleep } from '../../tests/support/wait'
import { discardingShare, uplotFrameRate } from '../support/plot-baselines'
import { openLivePlot } from '../support/plot-window'
import { RELEASED_COMMIT, releasedProgram } from '../support/released'
import { type Figure, percentile, report } from '../support/report'

/** How long each figure is measured. PLOT_SECONDS=3 gives a short, rough run. */
const SECONDS = Number(process.env.PLOT_SECONDS ?? 10)
const FOUR = { traces: 4, screen: { width: 1280, height: 720 } }
const SIXTEEN = { traces: 16, screen: { width: 1920, height: 1080 } }
// Rates and values settle for this long after the last byte.
const SETTLING_SECONDS = 12

type Usage = Awaited<ReturnType<Awaited<ReturnType<typeof openLivePlot>>['measure']>>

/** Runs in the page. Looks at the pixels of the spikes and of the square wave after each frame, for so many seconds. */
async function watchFrames(seconds: number) {
  const canvas = document.querySelector<HTMLCanvasElement>('.traces canvas')
  const pen = canvas.getContext('2d')
  const [, , spikes, square] = [...document.querySelectorAll('[aria-label^="Lane of"]')].map((lane) => {
    const { top, height } = lane.getBoundingClientRect()
    return { top: top - canvas.getBoundingClientRect().top, height }
  })
  // Traces have strong colours, and the grid is grey.
  const inked = (x, y, width, height) => {
    const { data } = pen.getImageData(x, y, width, height)
    return Array.from({ length: data.length / 4 }, (_, at) => {
      const [red, green, blue] = data.subarray(4 * at, 4 * at + 3)
      return Math.max(red, green, blue) - Math.min(red, green, blue) > 60
    })
  }
  const seen = { spikes: [], steps: [] }
  let looked = window.framesDrawn
  let wasHigh
  const afterFrame = new MessageChannel()
  for (const end = performance.now() + seconds * 1000; performance.now() < end;) {
    // A task queued in an animation frame runs once the page has handed that frame over for display.
    await new Promise((resolve) => {
      afterFrame.port1.onmessage = resolve
      requestAnimationFrame(() => afterFrame.port2.postMessage(null))
    })
    if (looked === window.framesDrawn) continue
    looked = window.framesDrawn
    const time = performance.timeOrigin + performance.now()
    const isHigh = inked(canvas.width - 4, square.top, 4, 0.3 * square.height).some(Boolean)
    if (isHigh && wasHigh === false) seen.steps.push(time)
    wasHigh = isHigh
    const row = inked(0, spikes.top + 0.3 * spikes.height, canvas.width, 1)
    seen.spikes.push(row.filter((ink, at) => ink && !row[at - 1]).length)
  }
  return seen
}

const percent = (share: number) => `${(100 * share).toFixed(1)} %`
const perFrame = ({ page, host, frameRate }: Usage) => (1000 * (page + host)) / frameRate
const costOf = (usage: Usage) =>
  `${perFrame(usage).toFixed(1)} ms (page ${percent(usage.page)}, host ${percent(usage.host)})`

const idleFigure = (name: string, { page, host }: Usage, released: Usage): Figure => ({
  name,
  value: `${percent(page + host)} (page ${percent(page)}, host ${percent(host)})`,
  baseline: `${RELEASED_COMMIT}: ${percent(released.page + released.host)}`,
  target: 'under 3 %',
  met: page + host < 0.03,
})

/** Pauses the plot while the stream goes on, then resumes it and ends the stream. */
async function measureIdle({ evaluate, measure, stream }: Awaited<ReturnType<typeof openLivePlot>>) {
  const pressSpace = () => evaluate(async () => dispatchEvent(new KeyboardEvent('keydown', { key: ' ' })), null)
  await pressSpace()
  // Late samples and beats are drawn for up to 5 s more.
  await sleep(6000)
  const paused = await measure(SECONDS)
  await pressSpace()
  stream.stop()
  await sleep(1000 * SETTLING_SECONDS)
  return { paused, silent: await measure(SECONDS) }
}

async function fourTraces(): Promise<void> {
  const plot = await openLivePlot(CLI, FOUR)
  const live = await plot.measure(SECONDS)
  const seen = await plot.evaluate(watchFrames, 4 * SECONDS)
  const idle = await measureIdle(plot)
  await cleanUp()
  const old = await openLivePlot(releasedProgram(), FOUR)
  const released = { live: await old.measure(SECONDS), ...(await measureIdle(old)) }
  await cleanUp()
  const uplot = await uplotFrameRate(FOUR, plot.box, SECONDS)
  await cleanUp()
  const byNode = await discardingShare('node', FOUR.traces, SECONDS)
  const bySerialport = await discardingShare('serialport', FOUR.traces, SECONDS)
  await cleanUp()

  const delays = seen.steps.map((shown) => shown - plot.stream.steps.findLast((sent) => sent < shown))
  // Four spikes are in the span, less one while it is at an edge.
  const withSpikes = seen.spikes.filter((count) => count >= 3).length
  report('The live plot: 4 traces at 8,000 samples/s from a pseudo-terminal, 10 s span, 1280x720', [
    {
      name: 'Frames drawn',
      value: `${live.frameRate.toFixed(1)} /s`,
      baseline: `uPlot ${uplot.toFixed(1)}, ${RELEASED_COMMIT} ${released.live.frameRate.toFixed(1)}`,
      target: "uPlot's",
      // To the whole frame, since both stop at the screen's rate.
      met: Math.round(live.frameRate) >= Math.round(uplot),
    },
    {
      name: 'Processor time a frame',
      value: costOf(live),
      baseline: `${RELEASED_COMMIT}: ${costOf(released.live)}`,
      target: 'half',
      met: perFrame(live) <= perFrame(released.live) / 2,
    },
    {
      name: `Byte to pixel, 95th percentile of ${delays.length}`,
      value: `${percentile(delays, 0.95).toFixed(0)} ms (median ${percentile(delays, 0.5).toFixed(0)})`,
      target: '50 ms',
      met: percentile(delays, 0.95) <= 50,
    },
    {
      name: 'One-sample spikes visible',
      value: `in ${withSpikes} of ${seen.spikes.length} frames`,
      target: 'always',
      met: withSpikes === seen.spikes.length,
    },
    idleFigure('Share of a core, paused while data arrives', idle.paused, released.paused),
    {
      name: "Of that, the host's",
      value: percent(idle.paused.host),
      baseline: `reading and discarding: Node ${percent(byNode)}, serialport ${percent(bySerialport)}`,
    },
    idleFigure('Share of a core, no data arriving', idle.silent, released.silent),
  ])
}

async function sixteenTraces(): Promise<void> {
  const plot = await openLivePlot(CLI, SIXTEEN)
  const live = await plot.measure(SECONDS)
  await cleanUp()
  const uplot = await uplotFrameRate(SIXTEEN, plot.box, SECONDS)
  await cleanUp()
  report('The live plot: 16 such traces, 1920x1080', [
    {
      name: 'Frames drawn',
      value: `${live.frameRate.toFixed(1)} /s`,
      baseline: `uPlot ${uplot.toFixed(1)}`,
      target: "twice uPlot's, or 55 /s",
      met: live.frameRate >= Math.min(2 * uplot, 55),
    },
    { name: 'Processor time a frame', value: costOf(live) },
  ])
}

// PLOT_TRACES=4 or 16 runs that load alone.
if (process.env.PLOT_TRACES !== '16') await fourTraces()
if (process.env.PLOT_TRACES !== '4') await sixteenTraces()
