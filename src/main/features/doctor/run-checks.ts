import type { Check } from '@shared/api/doctor'
import { explainError } from '../../system/file-errors'
import { checkBluetooth } from './bluetooth-checks'
import { checkDataFolder, checkFreeSpace } from './folder-checks'
import type { Outcome } from './outcome'
import { checkSerialPorts } from './serial-check'
import { checkDisplay, checkKeepingAwake, checkRuntime, checkSandbox, checkVersions } from './window-checks'

function check(id: string, title: string, find: () => Outcome): Check {
  try {
    return { id, title, ...find() }
  } catch (error) {
    return { id, title, status: 'failed', detail: `It cannot be checked: ${explainError(error)}`, cure: null }
  }
}

/** Everything that Vitalbench needs of this computer. It changes nothing. */
export async function runChecks(dataFolder: string, openAdapter: () => Promise<unknown>): Promise<Check[]> {
  const [serial, awake, bluetooth] = await Promise.all([
    checkSerialPorts(),
    checkKeepingAwake(),
    checkBluetooth(openAdapter),
  ])
  return [
    check('versions', 'Versions', checkVersions),
    check('electron', 'Electron runtime', () => checkRuntime(dataFolder)),
    check('sandbox', 'Electron sandbox', checkSandbox),
    check('display', 'Display', checkDisplay),
    check('serial', 'Serial ports', () => serial),
    check('bluetooth-binding', 'Bluetooth binding', () => bluetooth.binding),
    check('bluetooth-adapter', 'Bluetooth adapter', () => bluetooth.adapter),
    check('bluetooth-permission', 'Bluetooth permission', () => bluetooth.permission),
    check('data-folder', 'Data folder', () => checkDataFolder(dataFolder)),
    check('free-space', 'Free space', () => checkFreeSpace(dataFolder)),
    check('keep-awake', 'Keeping awake', () => awake),
  ]
}
