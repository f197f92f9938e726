import { spawn } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import type { FromProcess, ToProcess } from './messages'

export interface ProcessEvents {
  readonly message: (message: FromProcess) => void
  /** `how` is an exit code or a signal, in words. */
  readonly exit: (how: string) => void
}

export interface BleProcess {
  send(message: ToProcess): void
  kill(): void
}

export type Launcher = (script: string, events: ProcessEvents) => BleProcess

export function startInNode(script: string, events: ProcessEvents, node = process.execPath): BleProcess {
  // noble prints its own advice, which would end up among a command's results.
  const child = spawn(node, [script], { stdio: ['ignore', 'ignore', 'ignore', 'ipc'], windowsHide: true })
  child.on('message', (message) => events.message(message as FromProcess))
  child.on('error', (error) => events.exit(error.message))
  child.on('close', (code, signal) => events.exit(signal ?? `exit code ${code}`))
  // A message to a process that has just died is lost, and its end is reported anyway.
  return { send: (message) => child.send(message, () => {}), kill: () => child.kill('SIGKILL') }
}

let launcher: Launcher = startInNode

/** For a host that is not Node. */
export function setLauncher(replacement: Launcher): void {
  launcher = replacement
}

export function launch(events: ProcessEvents): BleProcess {
  // The build keeps all of main's code in one folder.
  return launcher(fileURLToPath(new URL(/* @vite-ignore */ './ble-process.js', import.meta.url)), events)
}
