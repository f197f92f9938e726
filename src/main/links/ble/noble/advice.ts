const OTHER_WAY = 'A BLED112 dongle needs no driver and no permission.'

const permission = (): string =>
  process.platform === 'darwin'
    ? 'Allow Bluetooth for Vitalbench, or for your terminal, in System Settings > Privacy & Security > Bluetooth.'
    : `Allow raw Bluetooth sockets with: sudo setcap cap_net_raw+eip "${process.execPath}"`

/** What to do when the adapter is in a state other than `poweredOn`. */
export function adviceForState(state: string): string {
  if (state === 'unauthorized') return `Vitalbench may not use Bluetooth. ${permission()}`
  if (state === 'unsupported') return `The Bluetooth adapter has no Low Energy. Use one of version 4.0 or later.`
  return 'The Bluetooth adapter is off or missing. Turn Bluetooth on, or plug in an adapter.'
}

/** What to do when noble throws as it is loaded or started. */
export function adviceForError(code: string | undefined, message: string): string {
  const [cause] = message.split('\n')
  if (code === 'EPERM' || code === 'EACCES' || /not permitted|permission denied/i.test(cause)) {
    return adviceForState('unauthorized')
  }
  if (/MODULE_NOT_FOUND|DLOPEN/.test(code ?? '') || /native build/i.test(cause)) {
    return `Bluetooth support is not installed (${cause}). Install Vitalbench again with its optional packages. ${OTHER_WAY}`
  }
  return `No Bluetooth adapter was found (${cause}). Turn Bluetooth on, or plug in an adapter. ${OTHER_WAY}`
}

export function adviceForCrash(how: string): string {
  // macOS aborts a process that uses Bluetooth without permission.
  const remedy =
    process.platform === 'darwin'
      ? permission()
      : 'If that happens again, turn Bluetooth off and on, or replug the adapter.'
  return `The Bluetooth process ended unexpectedly (${how}). ${remedy}`
}
