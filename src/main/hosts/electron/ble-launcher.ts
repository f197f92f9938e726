import { execFileSync } from 'node:child_process'
import { utilityProcess } from 'electron'
import { type Launcher, setLauncher, startInNode } from '../../links/ble/noble/launcher'
import type { FromProcess } from '../../links/ble/noble/messages'
import { findOnPath } from '../../system/desktop'

const OLDEST_NODE = '20.19'

/** With the RunAsNode fuse off, Electron's own executable would start a second Vitalbench. */
const startInUtilityProcess: Launcher = (script, events) => {
  const child = utilityProcess.fork(script, [], { serviceName: 'Vitalbench Bluetooth', stdio: 'ignore' })
  child.on('message', (message: FromProcess) => events.message(message))
  // A fatal error is followed by `exit`, but would be thrown here if nothing listened for it.
  child.on('error', () => {})
  child.on('exit', (code) => events.exit(`exit code ${code}`))
  return { send: (message) => child.postMessage(message), kill: () => child.kill() }
}

function installedNode(): string | undefined {
  const node = findOnPath('node')
  try {
    const version = node && execFileSync(node, ['--version'], { encoding: 'utf8', timeout: 2000 }).slice(1)
    return version && version.localeCompare(OLDEST_NODE, 'en', { numeric: true }) >= 0 ? node : undefined
  } catch {
    return undefined
  }
}

/** Bluetooth on Linux needs a capability that Node can be given, while Electron does not start with one. */
export function chooseBleLauncher(startingNode: string | undefined): void {
  const node = process.platform === 'linux' ? (startingNode ?? installedNode()) : undefined
  if (!node) return setLauncher(startInUtilityProcess)
  // Node cannot read an installed application's archive.
  setLauncher((script, events) => startInNode(script.replace(/app\.asar(?=\/)/, 'app.asar.unpacked'), events, node))
}
