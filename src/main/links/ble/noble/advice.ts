import { UserError } from '@shared/util/errors'

const OTHER_WAY = 'A BLED112 dongle needs no driver and no permission.'

const NO_PERMISSION = 'Vitalbench may not use Bluetooth.'

export const isPermissionAdvice = (advice: string): boolean =>
  advice.startsWith(NO_PERMISSION) || advice.endsWith(permission())

function permission(): string {
  if (process.platform === 'darwin')
    return 'Allow Bluetooth for Vitalbench, or for your terminal, in System Settings > Privacy & Security > Bluetooth.'
  if (process.platform === 'win32') return 'Allow apps to use Bluetooth in Settings > Privacy & security > Radios.'
  // Electron does not start once its file has a capability.
  if (process.versions.electron)
    return `Install Node 20.19 or later, run sudo setcap cap_net_raw+eip "$(readlink -f "$(command -v node)")", and start Vitalbench again. ${OTHER_WAY}`
  return `Allow raw Bluetooth sockets with: sudo setcap cap_net_raw+eip "${process.execPath}"`
}

function turnOn(): string {
  const uart = process.env.BLUETOOTH_HCI_SOCKET_UART_PORT
  if (uart)
    return `Check that an HCI controller is on ${uart}, which BLUETOOTH_HCI_SOCKET_UART_PORT names, and its baud rate.`
  const command = process.platform === 'linux' ? ' (rfkill unblock bluetooth; bluetoothctl power on)' : ''
  return `Turn Bluetooth on${command}, or plug in an adapter.`
}

/** What to do when the adapter is in a state other than `poweredOn`. */
export function adviceForState(state: string): string {
  // macOS names no state until the user has answered its question.
  if (state === 'unauthorized' || (state === 'unknown' && process.platform === 'darwin'))
    return `${NO_PERMISSION} ${permission()}`
  if (state === 'unsupported')
    return `No Bluetooth adapter with Low Energy was found. ${turnOn()} It must be of version 4.0 or later. ${OTHER_WAY}`
  return `The Bluetooth adapter is off or missing. ${turnOn()}`
}

export function notInstalled(causes: readonly string[]): UserError {
  const reasons = causes.map((cause) => cause.split('\n')[0]).join('; ')
  return new UserError(
    `Bluetooth support is not installed (${reasons}). Install it with: npm install --include=optional. ${OTHER_WAY}`,
  )
}

/** What to do when noble throws as it starts. */
export function adviceForError(code: string | undefined, message: string): string {
  const [cause] = message.split('\n')
  if (code === 'EPERM' || code === 'EACCES' || /not permitted|permission denied/i.test(cause)) {
    return adviceForState('unauthorized')
  }
  return `No Bluetooth adapter was found (${cause}). ${turnOn()} ${OTHER_WAY}`
}

export function adviceForCrash(how: string): string {
  // macOS aborts a process that uses Bluetooth without permission.
  const remedy =
    process.platform === 'darwin'
      ? permission()
      : 'If that happens again, turn Bluetooth off and on, or replug the adapter.'
  return `The Bluetooth process ended unexpectedly (${how}). ${remedy}`
}
