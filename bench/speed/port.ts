import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { SerialPort } from 'serialport'
import { cleanUp, tempFolder } from '../../tests/support/clean-up'
import { runCli, startCli } from '../../tests/support/cli'
import { connectPort } from '../../tests/support/plot'
import { openPty } from '../../tests/support/pty'
import { until } from '../../tests/support/wait'
import { openWindow } from '../../tests/support/window'
import { cytonFrames } from '../support/cyton-frames'
import { report } from '../support/report'
import { eightChannelLines } from '../support/text-lines'

const bytes = eightChannelLines(2_000_000)
const pace = (startMs: number) => bytes.length / 1000 / (performance.now() - startMs)

async function discarding() {
  const board = await openPty()
  const port = new SerialPort({ path: board.path, baudRate: 115200 })
  let received = 0
  await new Promise((resolve) => port.on('open', resolve).on('data', ({ length }) => (received += length)))
  const start = performance.now()
  await board.write(bytes)
  await until(() => received === bytes.length, 'the baseline')
  const megabytesPerSecond = pace(start)
  await new Promise((resolve) => port.close(resolve))
  return megabytesPerSecond
}

async function recording(name: string, frozen: boolean, baseline: number) {
  const board = await openPty()
  const window = await openWindow()
  await connectPort(window, board.path, 50_000)
  await window.button('Record').click()
  await window.button(/^Stop/).waitFor()
  const recordings = join(window.folder, 'recordings')
  const path = join(
    recordings,
    readdirSync(recordings).find((name) => name.endsWith('.mcap') && !name.startsWith('.')),
  )
  const inspector = await window.page.context().newCDPSession(window.page)
  await inspector.send('Debugger.enable')
  if (frozen) await inspector.send('Debugger.pause')

  const start = performance.now()
  await board.write(bytes)
  await until(() => statSync(path).size > bytes.length, 'the recording')
  const megabytesPerSecond = pace(start)
  await inspector.send('Debugger.disable')
  await window.tab('Channel')
  await window.sees('2,000,000, 0 lost')
  await window.button(/^Stop/).click()
  await window.button('Record').waitFor()

  const raw = join(tempFolder(), 'raw.bin')
  await runCli('export', path, '--out', raw)
  const intact = readFileSync(raw).equals(bytes)
  await cleanUp()
  return figure(name, megabytesPerSecond, intact, baseline)
}

function figure(name: string, megabytesPerSecond: number, intact: boolean, baseline: number) {
  const value = `${megabytesPerSecond.toFixed(1)} MB/s, ${intact ? 'every byte kept' : 'BYTES DIFFER'}`
  return {
    name,
    value,
    baseline: `${baseline.toFixed(1)} MB/s`,
    target: '5 MB/s',
    met: intact && megabytesPerSecond >= 5,
  }
}

async function recordingFrames(baseline: number) {
  const frames = cytonFrames(Math.round(bytes.length / 33))
  const [board, path, raw] = [await openPty(), join(tempFolder(), 'run.mcap'), join(tempFolder(), 'raw.bin')]
  const record = startCli(['record', '--device', 'cyton', '--port', board.path, '--out', path])
  await record.printed(/Recording/)
  const start = performance.now()
  await board.write(frames)
  await until(() => statSync(path).size > frames.length, 'the recording')
  const megabytesPerSecond = pace(start)
  // The file's own records make it reach that size a little before the last bytes.
  await setTimeout(2000)
  await record.stop()
  await runCli('export', path, '--out', raw)
  const intact = readFileSync(raw).equals(frames)
  await cleanUp()
  return figure('Cyton frames, with record', megabytesPerSecond, intact, baseline)
}

const baseline = await discarding()
report(
  `Port to decoder to disk (${Math.round(bytes.length / 1e6)} MB on a pseudo-terminal), against serialport reading and discarding`,
  [
    await recording('With the window plotting', false, baseline),
    await recording('With the window frozen', true, baseline),
    await recordingFrames(baseline),
  ],
)
