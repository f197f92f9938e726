import type { Cancel } from './clock'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

const pending = new Set<() => void>()

const runAll = (): void => pending.forEach((cleanUp) => cleanUp())

/** Where others listen for the signal, they decide whether the process ends. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return
  runAll()
  listen('off')
  process.kill(process.pid, signal)
}

function listen(method: 'on' | 'off'): void {
  process[method]('exit', runAll)
  for (const signal of SIGNALS) process[method](signal, onSignal)
}

/** Runs `cleanUp` if the process ends, or is interrupted, before the result is called. */
export function cleanUpOnExit(cleanUp: () => void): Cancel {
  if (pending.size === 0) listen('on')
  pending.add(cleanUp)
  return () => pending.delete(cleanUp) && pending.size === 0 && listen('off')
}
