import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { WebSocket } from 'ws'
import { connectSource } from '@shared/api/sources'
import { decodeMessage, encodeMessage } from '@shared/api/wire-codec'
import { tempFolder } from '../../tests/support/clean-up'
import { startProcess } from '../../tests/support/cli'
import { openPty } from '../../tests/support/pty'
import { sleep } from '../../tests/support/wait'
import { openPlainPage } from './plain-browser'
import { type PlotLoad, RATE, SPAN_SECONDS, startStream } from './plot-stream'

const TICKS_PER_SECOND = 100

/** The processor seconds of a process and of the children that it has waited for. Linux only. */
export function processorSecondsOf(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')
  return fields.slice(11, 15).reduce((total, ticks) => total + Number(ticks), 0) / TICKS_PER_SECOND
}

async function connectText(url: URL, path: string): Promise<void> {
  const socket = new WebSocket(`ws://${url.host}/api${url.search}`, { origin: url.origin })
  await once(socket, 'open')
  const args = {
    device: 'text',
    settings: { rate: RATE },
    link: { kind: 'serial', options: { path, baudRate: 115200 } },
  }
  socket.send(encodeMessage({ id: 1, command: connectSource.name, args }))
  const reply = await new Promise<{ ok: boolean; message: string }>((resolve) =>
    socket.on('message', (data: Buffer) => {
      const { reply } = decodeMessage(data) as { reply?: never }
      if (reply) resolve(reply)
    }),
  )
  socket.close()
  if (!reply.ok) throw new Error(reply.message)
}

/** Runs in the page. Counts the animation frames in which the traces' canvas is drawn. */
async function countFrames() {
  while (!document.querySelector('.traces canvas')) await new Promise((resolve) => setTimeout(resolve, 100))
  const pen = document.querySelector<HTMLCanvasElement>('.traces canvas').getContext('2d')
  let countedAt: unknown
  window.framesDrawn = 0
  for (const method of ['clearRect', 'drawImage']) {
    pen[method] = function (...args) {
      if (countedAt !== document.timeline.currentTime) window.framesDrawn++
      countedAt = document.timeline.currentTime
      CanvasRenderingContext2D.prototype[method].apply(this, args)
    }
  }
  const { clientWidth: width, clientHeight: height } = document.querySelector('.traces').parentElement
  return { width, height }
}

/** A build of the workbench in Chromium, plotting the stream from a pseudo-terminal, with the span filled. */
export async function openLivePlot(program: string, { traces, screen }: PlotLoad) {
  const board = await openPty()
  const host = startProcess(process.execPath, [program, 'serve', '--data-dir', tempFolder()])
  await host.printed(/^http.*\n/)
  const url = new URL(host.output.stdout.trim())
  await connectText(url, board.path)
  const page = await openPlainPage(url.href, screen)
  const stream = startStream(traces, board.write)
  await sleep(1000 * (SPAN_SECONDS + 2))
  const box = await page.evaluate(countFrames, null)

  async function counters() {
    const frames = await page.evaluate(async () => window.framesDrawn, null)
    const [inPage, inHost] = [await page.processorSeconds(), processorSecondsOf(host.child.pid)]
    return { frames, inPage, inHost, time: performance.now() / 1000 }
  }

  /** Frames a second, and the shares of a core that the browser and the host use. */
  async function measure(seconds: number) {
    const before = await counters()
    await sleep(1000 * seconds)
    const after = await counters()
    const rateOf = (name: keyof typeof after) => (after[name] - before[name]) / (after.time - before.time)
    return { frameRate: rateOf('frames'), page: rateOf('inPage'), host: rateOf('inHost') }
  }

  return { evaluate: page.evaluate, box, stream, measure }
}
