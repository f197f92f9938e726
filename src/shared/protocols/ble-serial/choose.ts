import { UserError } from '../../util/errors'
import { uuidName } from '../gatt/names'
import { canSubscribe, canWrite, type Characteristic, dashedUuid, shortUuid } from '../gatt/profile'
import { SERIAL_SERVICES, UPDATE_SERVICES } from './services'

type Role = 'notify' | 'write'

export const SUITS = { notify: canSubscribe, write: canWrite }

const isVendors = ({ service }: Characteristic): boolean =>
  !/^18..$/.test(service) && !UPDATE_SERVICES.includes(service)

const single = (found: readonly Characteristic[]): Characteristic | null => (found.length === 1 ? found[0] : null)

/** Properties count for more than UUIDs: firmware often swaps the two. */
function within(all: readonly Characteristic[], service: string, role: Role): Characteristic | null {
  const suitable = all.filter((one) => one.service === service && SUITS[role](one))
  const usual = SERIAL_SERVICES.find((known) => known.service === service)?.[role]
  return suitable.find(({ uuid }) => uuid === usual) ?? single(suitable)
}

/** The characteristic that carries a peripheral's stream, where there is no doubt. */
export const usualNotify = (all: readonly Characteristic[]): Characteristic | null =>
  SERIAL_SERVICES.map(({ service }) => within(all, service, 'notify')).find(Boolean) ??
  single(all.filter((one) => isVendors(one) && canSubscribe(one)))

export const usualWrite = (all: readonly Characteristic[], notify: Characteristic): Characteristic | null =>
  within(all, notify.service, 'write')

/** As the user would type it, with what is known about it. */
export function characteristicLabel({ port, uuid, service }: Characteristic): string {
  const name = SERIAL_SERVICES.find((known) => known.service === service)?.title ?? uuidName(uuid)
  return dashedUuid(port) + (name ? ` (${name})` : '')
}

/** What the user can choose from, and how. */
export function choiceAdvice(all: readonly Characteristic[], role: Role): string {
  const labels = all.filter(SUITS[role]).map(characteristicLabel)
  if (labels.length === 0) return `None of its characteristics ${role === 'notify' ? 'notifies' : 'can be written'}.`
  return `Pick one under "Characteristics", or with --link-option ${role}=UUID: ${labels.join(', ')}.`
}

export interface SerialCharacteristics {
  readonly notify: Characteristic
  /** Null where there is none, or several. The link then only receives. */
  readonly write: Characteristic | null
}

/** `wanted` holds the user's UUIDs, or is empty. Throws a `UserError` that lists the candidates. */
export function chooseCharacteristics(
  all: readonly Characteristic[],
  wanted: Readonly<Record<Role | 'target', string>>,
): SerialCharacteristics {
  const named = (role: Role): Characteristic | null => {
    if (wanted[role] === '') return null
    const found = all.find((one) => one.port === shortUuid(wanted[role]) && SUITS[role](one))
    if (found) return found
    throw new UserError(`${wanted.target} has no ${role} characteristic ${wanted[role]}. ${choiceAdvice(all, role)}`)
  }
  const notify = named('notify') ?? usualNotify(all)
  if (notify) return { notify, write: named('write') ?? usualWrite(all, notify) }
  throw new UserError(
    `${wanted.target} has no known serial service, and no single characteristic that could stand for one. ${choiceAdvice(all, 'notify')}`,
  )
}
