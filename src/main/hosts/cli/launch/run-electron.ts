import { spawn } from 'node:child_process'
import { closeSync, mkdirSync, openSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Obstacle } from '../../../system/electron-runtime'
import { keepLastFailure } from '../../../system/last-failure'
import { userOf } from '../../../workbench/data-folder'
import { say } from '../output'
import { explainAbort } from './explain-abort'
import { NODE_FLAG, WINDOW_OPEN } from './handshake'

const WATCH_MS = 200
// A virus scanner can take half a minute over the first start.
const START_MS = 60_000
const SLOW_MS = 10_000
const MAX_LOG_BYTES = 1_000_000

/** A file and not a pipe, so that the window outlives the terminal. */
function openLog(dataFolder: string): { path: string; descriptor: number; read: () => string } {
  mkdirSync(dataFolder, { recursive: true })
  const path = join(dataFolder, 'electron.log')
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0
  const start = size > MAX_LOG_BYTES ? 0 : size
  const descriptor = openSync(path, start === 0 ? 'w' : 'a')
  return { path, descriptor, read: () => String(readFileSync(path).subarray(start)) }
}

/** On Windows a signal would end Electron at once, in mid-recording; there Ctrl-C leaves the window open. */
function passSignalsOn(kill: (signal: NodeJS.Signals) => void): () => void {
  const signals = process.platform === 'win32' ? [] : (['SIGINT', 'SIGTERM'] as const)
  for (const signal of signals) process.on(signal, kill)
  return () => signals.forEach((signal) => process.off(signal, kill))
}

/** Runs the desktop window until it is closed. Gives what went wrong, if Electron failed. */
export async function runElectron(electron: string, dataFolder: string, args: string[]): Promise<Obstacle | null> {
  say('Starting the window.')
  const application = fileURLToPath(new URL(/* @vite-ignore */ '../..', import.meta.url))
  const log = openLog(dataFolder)
  // The terminals of some editors set this, and Electron would then run as plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env
  const flags = [`--data-dir=${dataFolder}`, `--${NODE_FLAG}=${process.execPath}`]
  // Detached, or closing the terminal would end it.
  const child = spawn(electron, [application, ...flags, ...args], {
    env,
    detached: true,
    stdio: ['ignore', log.descriptor, log.descriptor],
  })
  closeSync(log.descriptor)

  let [waitedMs, stopping, hung] = [0, false, false]
  const hasOpened = (): boolean => log.read().includes(WINDOW_OPEN)
  const watch = setInterval(() => {
    if (hasOpened()) {
      clearInterval(watch)
      keepLastFailure(dataFolder, null)
      say('The window is open. It stays open if this terminal is closed.')
    } else if ((waitedMs += WATCH_MS) >= START_MS) {
      hung = child.kill('SIGKILL')
    } else if (waitedMs % SLOW_MS === 0) {
      say(`  No window yet. In ${(START_MS - waitedMs) / 1000} s a browser is used instead.`)
    }
  }, WATCH_MS)
  const stopPassing = passSignalsOn((signal) => (stopping = child.kill(hasOpened() ? signal : 'SIGKILL')))
  const how = await new Promise<string | null>((done) => {
    child.on('error', (error) => done(error.message))
    child.on('exit', (code, signal) => done(code === 0 ? null : (signal ?? `exit code ${code}`)))
  })
  clearInterval(watch)
  stopPassing()
  if (stopping || (how === null && hasOpened())) return null
  if (how === null && userOf(dataFolder) !== null) {
    say('Vitalbench is open already.')
    return null
  }
  const ending = hung ? `no window after ${START_MS / 1000} s` : (how ?? 'it ended without a window')
  const failure = explainAbort(electron, ending, log.read(), log.path)
  keepLastFailure(dataFolder, failure)
  return failure
}
