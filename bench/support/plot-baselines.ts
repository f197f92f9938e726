import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'
import { later } from '../../tests/support/clean-up'
import { startProcess } from '../../tests/support/cli'
import { openPty } from '../../tests/support/pty'
import { sleep } from '../../tests/support/wait'
import { openPlainPage } from './plain-browser'
import { type PlotLoad, RATE, SPAN_SECONDS, startStream } from './plot-stream'
import { processorSecondsOf } from './plot-window'

/** Runs in the page. Keeps the last `samples` of each trace, and hands them to uPlot whenever there are new ones. */
function plotWithUplot({ traces, box, samples }) {
  const FULL_SCALES = [3100, 3100, 1000, 1]
  const columns = Array.from({ length: traces + 1 }, () => new Float64Array(2 * samples))
  const series = [{}, ...columns.slice(1).map(() => ({ stroke: 'green' }))]
  const scales = { x: { time: false }, y: { range: [0, traces] } }
  const chart = new window.uPlot({ ...box, scales, series, legend: { show: false } }, [], document.body)
  let [length, received, drawn] = [0, 0, 0]
  new WebSocket(`ws://${location.host}`).onmessage = ({ data }) => {
    for (const line of data.split('\n').slice(0, -1)) {
      if (length === 2 * samples) {
        for (const column of columns) column.copyWithin(0, samples)
        length = samples
      }
      line.split(',').forEach((text, at) => (columns[at + 1][length] = at + (0.9 * text) / FULL_SCALES[at % 4]))
      columns[0][length++] = received++
    }
  }
  window.framesDrawn = 0
  requestAnimationFrame(function draw() {
    requestAnimationFrame(draw)
    if (drawn === received) return
    drawn = received
    chart.setData(columns.map((column) => column.subarray(Math.max(0, length - samples), length)))
    window.framesDrawn++
  })
}

/** Frames a second of uPlot in a box of the plot's size. It gets the stream straight over a WebSocket, and stores nothing. */
export async function uplotFrameRate({ traces, screen }: PlotLoad, box: PlotLoad['screen'], seconds: number) {
  const [script, style] = ['iife.min.js', 'min.css'].map((end) => readFileSync(`node_modules/uplot/dist/uPlot.${end}`))
  const start = `(${plotWithUplot})(${JSON.stringify({ traces, box, samples: RATE * SPAN_SECONDS })})`
  const html = `<!doctype html><meta charset="utf-8"><style>${style}</style><body><script>${script};${start}</script>`
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(html))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  later(() => void server.close())
  const connection = once(new WebSocketServer({ server }), 'connection')
  const { evaluate } = await openPlainPage(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, screen)
  const [socket] = await connection
  startStream(traces, (text) => socket.send(text))
  await sleep(1000 * (SPAN_SECONDS + 1))
  return evaluate(async (seconds) => {
    const [frames, time] = [window.framesDrawn, performance.now()]
    await new Promise((resolve) => setTimeout(resolve, seconds * 1000))
    return (1000 * (window.framesDrawn - frames)) / (performance.now() - time)
  }, seconds)
}

const DISCARDERS = {
  node: `new (require('node:tty').ReadStream)(require('node:fs').openSync(process.argv[1], 'r')).resume()`,
  serialport: `new (require('serialport').SerialPort)({ path: process.argv[1], baudRate: 115200 }).resume()`,
}

/** The share of a core that a script needs only to read the stream and drop it. */
export async function discardingShare(reader: keyof typeof DISCARDERS, traces: number, seconds: number) {
  const board = await openPty()
  const { child } = startProcess(process.execPath, ['-e', DISCARDERS[reader], board.path])
  const stream = startStream(traces, board.write)
  await sleep(4000)
  const before = processorSecondsOf(child.pid)
  await sleep(1000 * seconds)
  stream.stop()
  return (processorSecondsOf(child.pid) - before) / seconds
}
