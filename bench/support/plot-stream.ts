import { Random } from '@shared/util/random'
import { later } from '../../tests/support/clean-up'

export const RATE = 8000
export const SPAN_SECONDS = 10
const SPIKE_EVERY = 2.5 * RATE
// No multiple of a frame, so that the steps fall at every phase of it.
const STEP_EVERY = 1931
const WRITE_MS = 4

export interface PlotLoad {
  readonly traces: number
  readonly screen: { readonly width: number; readonly height: number }
}

/**
 * Lines of text, in real time. Each four traces are two noisy sines, a flat line with one-sample spikes, and a square
 * wave. `steps` gets the wall-clock time at which each of its rising edges was written.
 */
export function startStream(traces: number, write: (text: string) => unknown) {
  const random = new Random(1)
  const start = performance.now()
  const steps: number[] = []
  let sent = 0
  const sine = (hertz: number) =>
    Math.round(2000 + 1000 * Math.sin((2 * Math.PI * hertz * sent) / RATE) + 100 * random.next())
  const timer = setInterval(() => {
    let text = ''
    for (const due = ((performance.now() - start) * RATE) / 1000; sent < due; sent++) {
      const four = `${sine(1)},${sine(3)},${sent % SPIKE_EVERY === 0 ? 1000 : 0},${Math.floor(sent / STEP_EVERY) % 2}`
      text += `${`${four},`.repeat(traces / 4 - 1)}${four}\n`
      if (sent % (2 * STEP_EVERY) === STEP_EVERY) steps.push(performance.timeOrigin + performance.now())
    }
    write(text)
  }, WRITE_MS)
  const stop = () => clearInterval(timer)
  later(stop)
  return { steps, stop }
}
