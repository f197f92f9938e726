import type { EventEmitter } from 'node:events'
import { createRequire } from 'node:module'
import { getSystemErrorName } from 'node:util'
import type * as NobleModule from '@abandonware/noble'
import { codeOf, messageOf, UserError } from '@shared/util/errors'
import { adviceForError, adviceForState, notInstalled } from '../advice'
import type { NobleBuild } from '../messages'
import type { Hci } from './connection-timing'

/** What both packages offer. The binding is private to them, so package.json pins their versions. */
export type Noble = Omit<typeof NobleModule, '_bindings'> & {
  readonly state: string
  readonly _bindings: { readonly _hci?: Hci | null; readonly cancelConnect?: unknown }
}

export interface LoadedNoble extends NobleBuild {
  readonly noble: Noble
}

const FIRST_CHOICE = '@abandonware/noble'
/** The continuation of noble, with prebuilt bindings for all three systems. */
const PREBUILT = '@stoprocent/noble'
/** The build's copy of the first choice, without its native bindings. */
const COPY = './noble'
const FIRST_CHOICE_SOCKET = '@abandonware/bluetooth-hci-socket'
const PREBUILT_SOCKET = '@stoprocent/bluetooth-hci-socket'
const NATIVE_BINDINGS: Readonly<Record<string, NobleBuild['binding']>> = { NobleMac: 'mac', NobleWinrt: 'win' }
// noble looks at the adapter once a second, and one on a UART is off at the first look.
const POWER_ON_MS = 5000
// macOS asks the user for permission first.
const PERMISSION_MS = 25_000

const load = createRequire(import.meta.url)

/** The prebuilt socket gives only an `errno`, where both nobles look for the code `EPERM`. */
function addErrorCodes({ prototype }: typeof EventEmitter): void {
  const { emit } = prototype as { emit: (this: EventEmitter, event: string, ...args: unknown[]) => boolean }
  prototype.emit = function (this: EventEmitter, event: string, ...args: unknown[]) {
    const error = args[0] as NodeJS.ErrnoException | undefined
    if (event === 'error' && error?.errno) error.code ??= getSystemErrorName(-Math.abs(error.errno))
    return emit.call(this, event, ...args)
  }
}

/**
 * noble's own HCI socket must be compiled for each Node, so the prebuilt one takes its place. package.json overrides
 * it, but npm applies that only in this repository: an installed noble may hold its own copy.
 */
function prepareSocket(noble: string): void {
  try {
    const ours = load.resolve(FIRST_CHOICE_SOCKET)
    addErrorCodes(load(ours) as typeof EventEmitter)
    load.cache[createRequire(load.resolve(noble)).resolve(FIRST_CHOICE_SOCKET)] = load.cache[ours]
  } catch {
    // noble reports a missing dependency itself.
  }
}

/** This package resets the controller before it connects, which would drop the user's Bluetooth mouse and headset. */
function preparePrebuilt(): void {
  const loadBeside = createRequire(load.resolve(PREBUILT))
  addErrorCodes(loadBeside(PREBUILT_SOCKET) as typeof EventEmitter)
  const { prototype } = loadBeside('./lib/hci-socket/hci') as { prototype: Record<string, unknown> }
  if (!process.env.HCI_CHANNEL_USER) prototype.reset = prototype.afterReset
}

function loadPackage(path: string): LoadedNoble {
  if (process.platform === 'linux') (path === PREBUILT ? preparePrebuilt : prepareSocket)(path)
  const noble = load(path) as Noble
  const { name, version } = load(`${path}/package.json`) as { name: string; version: string }
  return { noble, name, version, binding: NATIVE_BINDINGS[noble._bindings.constructor.name] ?? 'hci' }
}

function candidates(): string[] {
  const { VITALBENCH_NOBLE: chosen, BLUETOOTH_HCI_SOCKET_UART_PORT: uart } = process.env
  const all = [FIRST_CHOICE, PREBUILT]
  if (chosen && !all.includes(chosen)) throw new UserError(`VITALBENCH_NOBLE must be ${all.join(' or ')}.`)
  if (chosen) return [chosen]
  if (process.platform === 'linux') return [...all, COPY]
  // Outside Linux, the first choice ignores a controller on a UART.
  return uart ? [PREBUILT] : all
}

/** The first noble that has a binding for this system. It has not touched the adapter yet. */
export function loadNoble(): LoadedNoble {
  const failures: string[] = []
  for (const name of candidates()) {
    try {
      return loadPackage(name)
    } catch (error) {
      failures.push(`${name}: ${messageOf(error)}`)
    }
  }
  throw notInstalled(failures)
}

function poweredOn({ noble, binding }: LoadedNoble): Promise<void> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => reject(new UserError(adviceForState(noble.state)))
    const check = (state: string): void => {
      if (state === 'poweredOn') resolve()
      else if (state === 'unauthorized' || state === 'unsupported') refuse()
      else if (state === 'poweredOff' && binding !== 'hci') refuse()
    }
    // Reading the state starts the adapter and throws if there is none; a first listener would swallow that.
    check(noble.state)
    noble.on('stateChange', check)
    setTimeout(refuse, binding === 'mac' ? PERMISSION_MS : POWER_ON_MS)
  })
}

/** Starts the adapter. Throws a `UserError` that says what to do. */
export async function powerOn(loaded: LoadedNoble): Promise<void> {
  try {
    const ready = poweredOn(loaded)
    // Ctrl-C reaches this process too, but the parent still has commands for the device. noble exits if it listens
    // last.
    process.on('SIGINT', () => {})
    await ready
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(adviceForError(codeOf(error), messageOf(error)))
  }
}
