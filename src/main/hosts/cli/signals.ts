import { fstatSync } from 'node:fs'
import { isatty } from 'node:tty'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const [STDIN, STDERR] = [0, 2]

export const startedAtTerminal = isatty(STDIN)

/** Node resets the hang-up signal that `nohup` ignored, so `nohup` is detected by its redirection of the messages. */
function isUnderNohup(): boolean {
  const messages = fstatSync(STDERR)
  return (
    !startedAtTerminal &&
    process.platform !== 'win32' &&
    (messages.isFile() || (messages.isCharacterDevice() && !isatty(STDERR)))
  )
}

/** Resolves on Ctrl-C or a request to terminate, if `obeyed` accepts it. `release` removes the signal handlers. */
export function untilInterrupted(obeyed = (_signal: NodeJS.Signals): boolean | Promise<boolean> => true): {
  interrupted: Promise<void>
  release: () => void
} {
  const ignoresHangUp = isUnderNohup()
  let release = (): void => {}
  const interrupted = new Promise<void>((resolve) => {
    const take = async (signal: NodeJS.Signals): Promise<void> => {
      if (!(signal === 'SIGHUP' && ignoresHangUp) && (await obeyed(signal))) resolve()
    }
    for (const signal of SIGNALS) process.on(signal, take)
    release = () => SIGNALS.forEach((signal) => process.off(signal, take))
  })
  return { interrupted, release }
}
