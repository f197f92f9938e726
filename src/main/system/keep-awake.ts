import { spawn } from 'node:child_process'
import { codeOf } from '@shared/util/errors'
import type { Cancel } from './clock'
import { hasScreen } from './desktop'

// ES_CONTINUOUS and ES_SYSTEM_REQUIRED.
const WINDOWS_SCRIPT = `
$power = Add-Type -PassThru -Name Power -MemberDefinition '[DllImport("kernel32.dll")] public static extern uint SetThreadExecutionState(uint flags);'
[void]$power::SetThreadExecutionState([uint32]2147483649)
[void][Console]::In.ReadToEnd()`

export const TURN_SLEEP_OFF = 'Turn automatic sleep off in its power settings.'

/** The system's own program for it. Each holds until its standard input ends, so none outlives this process. */
function keepAwakeCommand(): [program: string, ...args: string[]] {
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

/** `failure` resolves when the hold has ended: with null if all went well, or if this computer never sleeps. */
export function holdAwake(): { failure: Promise<string | null>; release: Cancel } {
  const [program, ...args] = keepAwakeCommand()
  // In a process group of its own, since a first Ctrl-C need not end the work.
  const detached = process.platform !== 'win32'
  const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'pipe'], detached, windowsHide: true })
  let said = ''
  child.stdin.on('error', () => {})
  child.stderr.setEncoding('utf8').on('data', (text: string) => (said += text))
  child.on('error', (error) => (said = codeOf(error) === 'ENOENT' ? 'it is missing' : error.message))
  const failure = new Promise<string | null>((resolve) =>
    child.on('close', (code) => {
      // With neither a screen nor a service that manages power, it is a server or a container.
      const neverSleeps = !hasScreen() && /it is missing|connect to .*bus|booted with systemd/i.test(said)
      const cause = said.trim().split('\n')[0] || `exit code ${code}`
      resolve(code === 0 || neverSleeps ? null : `This computer cannot be kept awake (${program}: ${cause}).`)
    }),
  )
  return { failure, release: () => child.stdin.end() }
}

/** Keeps the computer from going to sleep by itself, where there is no Electron to do it. */
export function keepAwake(warn: (message: string) => void): Cancel {
  const { failure, release } = holdAwake()
  void failure.then((cause) => cause && warn(`${cause} ${TURN_SLEEP_OFF}`))
  return release
}
