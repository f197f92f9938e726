import { utilityProcess } from 'electron'
import { setLauncher } from '../../links/ble/noble/launcher'
import type { FromProcess } from '../../links/ble/noble/messages'

/** With the RunAsNode fuse off, Node's `fork` would start a second Vitalbench in place of the BLE process. */
export function useUtilityProcesses(): void {
  setLauncher((script, events) => {
    const child = utilityProcess.fork(script, [], { serviceName: 'Vitalbench Bluetooth', stdio: 'ignore' })
    child.on('message', (message: FromProcess) => events.message(message))
    // A fatal error is followed by `exit`, but would be thrown here if nothing listened for it.
    child.on('error', () => {})
    child.on('exit', (code) => events.exit(`exit code ${code}`))
    return { send: (message) => child.postMessage(message), kill: () => child.kill() }
  })
}
