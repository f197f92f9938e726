import { existsSync } from 'node:fs'
import { messageOf } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import { isInPortGroup, joinGroupCommand } from '../../links/serial/port-access'
import { listPorts } from '../../links/serial/port-list'
import { mayUse } from '../../system/file-errors'
import { failed, ok, type Outcome, warning } from './outcome'

const BRAILLE_RULES = '/usr/lib/udev/rules.d/85-brltty.rules'

const joinGroup = (path = ''): string => `Log in again after running: ${joinGroupCommand(path)}`

function withNoBoard(): Outcome {
  const none = 'No USB serial port is plugged in'
  if (process.platform !== 'linux') return ok(`${none}.`)
  if (!isInPortGroup()) return warning({ cause: `${none}, and you may not be allowed to open one.`, cure: joinGroup() })
  if (!existsSync(BRAILLE_RULES)) return ok(`${none}.`)
  return warning({
    cause: `${none}. If one is, the driver for Braille displays may have taken it, as it does with CH340 adapters.`,
    cure: 'Unless you use such a display: sudo apt-get remove brltty',
  })
}

export async function checkSerialPorts(list = listPorts, mayOpen = mayUse): Promise<Outcome> {
  try {
    // Linux lists dozens of built-in ports that do not exist.
    const ports = (await list()).filter(({ path }) => !/^\/dev\/ttyS\d/.test(path)).map(({ path }) => path)
    const refused = process.platform === 'win32' ? [] : ports.filter((path) => !mayOpen(path))
    if (refused.length > 0)
      return failed({ cause: `You may not open ${refused.join(', ')}.`, cure: joinGroup(refused[0]) })
    return ports.length > 0 ? ok(`${plural(ports.length, 'port')}: ${ports.join(', ')}.`) : withNoBoard()
  } catch (error) {
    const cause = `They cannot be listed (${messageOf(error).split('\n')[0]}).`
    return failed({ cause, cure: 'Install the packages again: npm install' })
  }
}
