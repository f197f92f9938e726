import { release, version } from 'node:os'
import { hasScreen } from '../../system/desktop'
import {
  electronVersion,
  findElectron,
  findElectronPackage,
  NO_DISPLAY,
  NO_PACKAGE,
  sandboxObstacle,
} from '../../system/electron-runtime'
import { holdAwake, TURN_SLEEP_OFF } from '../../system/keep-awake'
import { lastFailure } from '../../system/last-failure'
import { failed, ok, type Outcome, warning } from './outcome'

const { node, electron: runningElectron } = process.versions as { node: string; electron?: string }

export function checkVersions(): Outcome {
  const system = process.platform === 'win32' ? version() : process.platform
  return ok(`Vitalbench ${VERSION}, Node ${node}, ${system} ${release()} ${process.arch}`)
}

export function checkRuntime(dataFolder: string): Outcome {
  if (runningElectron) return ok(`Running in Electron ${runningElectron}.`)
  const electron = findElectron()
  const failure = electron && lastFailure(dataFolder)
  if (failure) return warning({ ...failure, cause: `At the last start: ${failure.cause}` })
  if (electron) return ok(`Electron ${electronVersion(electron) ?? 'of an unknown version'} is at ${electron}.`)
  const folder = findElectronPackage()
  if (!folder) return warning(NO_PACKAGE)
  return warning({
    cause: 'It has not been downloaded, so the workbench opens in a browser.',
    cure: `Starting Vitalbench on a desktop downloads it, and so does: node "${folder}/install.js"`,
  })
}

export const checkDisplay = (): Outcome => (hasScreen() ? ok('There is one.') : warning(NO_DISPLAY))

export function checkSandbox(): Outcome {
  if (runningElectron) {
    if (!process.argv.includes('--no-sandbox')) return ok('The window runs in it.')
    return warning({ cause: 'It is turned off.', cure: 'Start Vitalbench without --no-sandbox, or install the deb.' })
  }
  const electron = findElectron()
  if (!electron) return ok('Not needed without the Electron runtime.')
  const obstacle = sandboxObstacle(electron)
  return obstacle ? failed(obstacle) : ok('Nothing stands in its way.')
}

export async function checkKeepingAwake(): Promise<Outcome> {
  if (runningElectron) return ok('Electron sees to it.')
  const { failure, release } = holdAwake()
  release()
  const cause = await failure
  return cause
    ? warning({ cause, cure: TURN_SLEEP_OFF })
    : ok('This computer will not go to sleep by itself during a recording.')
}
