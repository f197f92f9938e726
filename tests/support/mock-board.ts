import { execFile } from 'node:child_process'
import { closeSync, constants, openSync } from 'node:fs'
import { createRequire } from 'node:module'
import { promisify } from 'node:util'
import { later } from './clean-up'
import { openPty } from './pty'
import { receivedAt } from './uart'

export async function speedOf(path: string) {
  const { stdout } = await promisify(execFile)('stty', [process.platform === 'darwin' ? '-f' : '-F', path, 'speed'])
  return Number(stdout)
}

/**
 * Starting `stty` can take longer than detection waits after a change of rate, and the board's bytes would then suit the
 * rate before. On Linux, serialport's binding reads the rate at once.
 */
function speedReader(path: string): () => Promise<number> {
  if (process.platform !== 'linux') return () => speedOf(path)
  const besideSerialport = createRequire(createRequire(import.meta.url).resolve('serialport'))
  const { asyncGetBaudRate } = besideSerialport('@serialport/bindings-cpp/dist/load-bindings')
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NOCTTY | constants.O_NONBLOCK)
  later(() => closeSync(descriptor))
  return async () => (await asyncGetBaudRate(descriptor)).baudRate
}

/** A board on a pseudo-terminal. With a `baudRate`, its bytes are garbled unless the port is set to that. */
export async function openMockBoard(next: (tick: number) => Uint8Array | string, baudRate?: number, path?: string) {
  const pty = await openPty(path)
  const readSpeed = baudRate && speedReader(pty.path)
  let running = true
  later(() => void (running = false))
  void (async () => {
    for (let tick = 0; running; tick++) {
      const speed = readSpeed && (await readSpeed().catch(() => 0))
      const bytes = Buffer.from(next(tick))
      void pty.write(speed ? receivedAt(bytes, baudRate, speed) : bytes)
      await new Promise((resolve) => setTimeout(resolve, 40))
    }
  })()
  return { ...pty, unplug: () => ((running = false), pty.hangUp()) }
}

/** Ten lines of a sketch for each tick. */
export const printedLines = (tick: number) =>
  Array.from({ length: 10 }, (_, at) => {
    const phase = (10 * tick + at) / 12
    return `ppg:${Math.round(512 + 200 * Math.sin(phase))},temp:${(23 + Math.sin(phase / 9)).toFixed(2)}\r\n`
  }).join('')

/** Ten frames that no shipped description knows for each tick. */
export const unknownFrames = (tick: number) =>
  Buffer.concat(
    Array.from({ length: 10 }, (_, at) => {
      const count = 10 * tick + at
      const frame = Buffer.from([0xb5, 0x62, count % 256, 0, 0, 0, 0, 0, 0])
      frame.writeInt16LE(Math.round(9000 * Math.sin(count / 12)), 3)
      frame.writeInt32LE(Math.round(3e6 * Math.cos(count / 31)), 5)
      return frame
    }),
  )
