import { readSync } from 'node:fs'
import type { SerialPort } from 'serialport'
import type { Cancel } from '../../system/clock'

// These use serialport's internals, so package.json pins its version.

// libuv's flags.
const READABLE = 1
const WRITABLE = 2
const WAKE_MS = 2

type PolledPort = Extract<NonNullable<SerialPort['port']>, { poller: unknown }>
type Poller = PolledPort['poller']

/** serialport waits only for the event it was last asked about, so a waiting write and a waiting read stall each other. */
function pollForBoth(poller: Poller): void {
  const poll = poller.poll.bind(poller)
  const awaited = (event: string, flag: number): number => (poller.listenerCount(event) > 0 ? flag : 0)
  poller.poll = (flags = 0) => poll(flags | awaited('readable', READABLE) | awaited('writable', WRITABLE))
}

function readWaitingBytes({ fd }: PolledPort, buffer: Buffer, offset: number, length: number): number {
  try {
    return fd === null ? 0 : readSync(fd, buffer, offset, length, null)
  } catch {
    return 0
  }
}

/**
 * For each lump, serialport reads twice on a worker thread, once only to learn that there is no more. The port does not
 * block, so waiting first and reading here is far cheaper. Its own read still explains whatever gives no bytes.
 */
function readWhenReadable(port: PolledPort): void {
  const readOrFail = port.read.bind(port)
  port.read = async (buffer, offset, length) => {
    if (port.isOpen) await new Promise((resolve) => port.poller.once('readable', resolve))
    const bytesRead = readWaitingBytes(port, buffer, offset, length)
    return bytesRead > 0 ? { buffer, bytesRead } : readOrFail(buffer, offset, length)
  }
}

/**
 * serialport's native callbacks resolve promises without running their continuations. From 26.4, Node runs those only
 * after its next callback of its own, so data would wait for some unrelated timer.
 */
function leavesPromisesWaiting(nodeVersion: string): boolean {
  const [major, minor] = nodeVersion.split('.').map(Number)
  return major > 26 || (major === 26 && minor >= 4)
}

function wakeAfterEachEvent(poller: Poller): void {
  const emit = poller.emit.bind(poller)
  poller.emit = (event: string, ...args: unknown[]) => {
    setImmediate(() => {})
    return emit(event, ...args)
  }
}

/** Corrects an open port's waiting for data. Gives what to call when it closes. */
export function patchPort({ port }: SerialPort, nodeVersion = process.versions.node): Cancel {
  const mustWake = leavesPromisesWaiting(nodeVersion)
  if (process.platform === 'win32') {
    const timer = mustWake ? setInterval(() => {}, WAKE_MS) : undefined
    return () => clearInterval(timer)
  }
  if (!port || !('poller' in port) || typeof port.poller.poll !== 'function')
    throw new Error('This version of serialport has no poller. Install the version that package.json names.')
  pollForBoth(port.poller)
  readWhenReadable(port)
  if (mustWake) wakeAfterEachEvent(port.poller)
  return () => {}
}
