import { createRequire } from 'node:module'
import type * as NobleModule from '@abandonware/noble'
import { codeOf, messageOf, UserError } from '@shared/util/errors'
import { adviceForError, adviceForState } from '../advice'

export type Noble = typeof NobleModule & { readonly state: string }

const NOBLE = '@abandonware/noble'
const SOCKET = '@abandonware/bluetooth-hci-socket'
// noble looks at the adapter once a second, and one on a UART is off at the first look.
const POWER_ON_MS = 5000

const load = createRequire(import.meta.url)

/**
 * package.json puts a prebuilt N-API socket under the name of noble's own, which needs a compiler and a rebuild
 * for each Electron. npm applies overrides only in this repository, so an installed noble may hold its own copy.
 */
function preferOurSocket(): void {
  try {
    const [ours, theirs] = [load.resolve(SOCKET), createRequire(load.resolve(NOBLE)).resolve(SOCKET)]
    if (ours === theirs) return
    load(ours)
    load.cache[theirs] = load.cache[ours]
  } catch {
    // macOS and Windows use no socket, and elsewhere noble says itself what it lacks.
  }
}

function poweredOn(noble: Noble): Promise<void> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => reject(new UserError(adviceForState(noble.state)))
    const check = (state: string): void => {
      if (state === 'poweredOn') resolve()
      else if (state === 'unauthorized' || state === 'unsupported') refuse()
    }
    // Reading the state starts the adapter and throws if there is none; a first listener would swallow that.
    check(noble.state)
    noble.on('stateChange', check)
    setTimeout(refuse, POWER_ON_MS)
  })
}

/** noble with its adapter powered on. Throws a `UserError` that says what to do. */
export async function loadNoble(): Promise<Noble> {
  try {
    preferOurSocket()
    const noble = load(NOBLE) as Noble
    const ready = poweredOn(noble)
    // Ctrl-C reaches this process too, but the parent has last words for the device. noble exits if it listens last.
    process.on('SIGINT', () => {})
    await ready
    return noble
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(adviceForError(codeOf(error), messageOf(error)))
  }
}
