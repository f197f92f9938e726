import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { later, tempFolder } from './clean-up'
import { toBytes } from './decode'
import { until } from './wait'

const ptyAddress = (path: string) => `pty,raw,echo=0,link=${path}`

async function startSocat(addresses: string[], paths: string[]) {
  const child = spawn('socat', addresses)
  const exited = once(child, 'close')
  child.stdin.on('error', () => {})
  const hangUp = async () => {
    child.kill('SIGKILL')
    child.stdout.resume()
    await exited
    for (const path of paths) rmSync(path, { force: true })
  }
  later(hangUp)
  await until(() => paths.every((path) => existsSync(path)), 'socat')
  return { child, hangUp }
}

/** A pseudo-terminal at `path`, with the test as the device at its far end. Open it again to plug back in. */
export async function openPty(path = join(tempFolder(), 'tty')) {
  const { child, hangUp } = await startSocat([ptyAddress(path), 'stdio'], [path])
  const received: Buffer[] = []
  child.stdout.on('data', (bytes) => received.push(bytes))
  return {
    path,
    hangUp,
    /** What the host sends, as it comes. */
    fromHost: child.stdout,
    received: () => Buffer.concat(received),
    write: (bytes: string | Uint8Array | number[]) =>
      new Promise((resolve) => child.stdin.write(toBytes(bytes), resolve)),
  }
}

/** Two pseudo-terminals joined like a null-modem cable. */
export async function openPtyPair() {
  const folder = tempFolder()
  const paths = [join(folder, 'host'), join(folder, 'device')]
  const { hangUp } = await startSocat(paths.map(ptyAddress), paths)
  return { host: paths[0], device: paths[1], hangUp }
}
