import { messageOf } from '@shared/util/errors'
import { isPermissionAdvice } from '../../links/ble/noble/advice'
import { NobleCentral } from '../../links/ble/noble/noble-central'
import type { Obstacle } from '../../system/electron-runtime'
import { failed, ok, type Outcome, warning } from './outcome'

const BINDINGS = { hci: 'an HCI socket', mac: 'Core Bluetooth', win: 'the Windows Runtime' }

/** Each piece of Bluetooth advice names the cause in its first sentence. */
function obstacleIn(advice: string): Obstacle {
  const [cause, ...cure] = advice.split(/(?<=\.) (?=[A-Z])/)
  return { cause, cure: cure.join(' ') }
}

/** `openAdapter` resolves once the computer's own adapter is powered on. */
export async function checkBluetooth(
  openAdapter: () => Promise<unknown>,
): Promise<Record<'binding' | 'adapter' | 'permission', Outcome>> {
  const build = await NobleCentral.inspect().catch(messageOf)
  if (typeof build === 'string') {
    const untried = warning({ cause: 'Not tried, since there is no binding.', cure: obstacleIn(build).cure })
    return { binding: failed(obstacleIn(build)), adapter: untried, permission: untried }
  }
  const binding = ok(`${build.name} ${build.version}, through ${BINDINGS[build.binding]}.`)
  const advice = await openAdapter().then(() => null, messageOf)
  if (advice === null) return { binding, adapter: ok('It is on, and answers.'), permission: ok('Granted.') }
  if (isPermissionAdvice(advice)) {
    const adapter = warning({ ...obstacleIn(advice), cause: 'Not tried, since permission is missing.' })
    return { binding, adapter, permission: failed(obstacleIn(advice)) }
  }
  const permission = build.permissionAdvice ? warning(obstacleIn(build.permissionAdvice)) : ok('Not refused.')
  return { binding, adapter: warning(obstacleIn(advice)), permission }
}
