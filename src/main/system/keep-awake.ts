import { spawn } from 'node:child_process'
import type { Cancel } from './clock'

// ES_CONTINUOUS and ES_SYSTEM_REQUIRED.
const WINDOWS_SCRIPT = `
$power = Add-Type -PassThru -Name Power -MemberDefinition '[DllImport("kernel32.dll")] public static extern uint SetThreadExecutionState(uint flags);'
[void]$power::SetThreadExecutionState([uint32]2147483649)
[void][Console]::In.ReadToEnd()`

/** The system's own program for it. Each holds until its standard input ends, so none outlives this process. */
export function keepAwakeCommand(): [program: string, ...args: string[]] {
  if (process.platform === 'darwin') return ['caffeinate', '-i', 'cat']
  if (process.platform === 'win32')
    return [
      'powershell.exe',
      '-NoProfile',
      '-EncodedCommand',
      Buffer.from(WINDOWS_SCRIPT, 'utf16le').toString('base64'),
    ]
  return [
    'systemd-inhibit',
    '--what=idle:sleep',
    '--who=Vitalbench',
    '--why=It is recording or watching a signal',
    'cat',
  ]
}

/** Keeps the computer from going to sleep by itself, where there is no Electron to do it. */
export function keepAwake(warn: (message: string) => void): Cancel {
  const [program, ...args] = keepAwakeCommand()
  // In a process group of its own, since a first Ctrl-C need not end the work.
  const detached = process.platform !== 'win32'
  const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'], detached, windowsHide: true })
  let wanted = true
  const fail = (): void => {
    if (wanted) warn(`This computer cannot be kept awake: ${program} failed. Turn automatic sleep off in its settings.`)
    wanted = false
  }
  child.on('error', fail).on('exit', fail).unref()
  child.stdin.on('error', () => {})
  return () => {
    wanted = false
    child.stdin.destroy()
  }
}
