import type { CentralOptions } from '@shared/api/ble'
import { UserError } from '@shared/util/errors'
import type { LinkHost } from '../link'
import { Adapter } from './adapter'
import type { CentralKind } from './central'

export const centralKinds = Object.values(
  import.meta.glob<CentralKind>('./*/central-kind.ts', { eager: true, import: 'default' }),
)

// Longer than the pause before a reconnection, which then finds the adapter still open.
const LINGER_SECONDS = 1

export interface Lease {
  readonly adapter: Adapter
  /** The last user's release closes the adapter. Of this and `linger`, only the first call counts. */
  release(): Promise<void>
  /** Releases in a moment. */
  linger(): void
}

interface Shared {
  readonly adapter: Adapter
  users: number
}

const hosts = new WeakMap<LinkHost, Map<string, Shared>>()

function kindFor({ central, path }: CentralOptions): CentralKind {
  const kind = centralKinds.find(({ id }) => id === central)
  if (!kind) {
    throw new UserError(`Unknown central "${central}". Choose one of: ${centralKinds.map(({ id }) => id).join(', ')}.`)
  }
  if (kind.needsPort && path === '') throw new UserError(`Name the serial port of the ${kind.title} (option "path").`)
  return kind
}

/** The host's adapter for these options, opened on demand. One that has failed is replaced. */
export function leaseAdapter(options: CentralOptions, host: LinkHost): Lease {
  const kind = kindFor(options)
  const path = kind.needsPort ? options.path : ''
  const key = `${kind.id}:${path}`
  const open = hosts.get(host) ?? new Map<string, Shared>()
  hosts.set(host, open)
  const known = open.get(key)
  const shared =
    known && !known.adapter.failed.aborted ? known : { adapter: new Adapter(kind, { path, host }), users: 0 }
  open.set(key, shared)
  shared.users++

  let held = true
  const giveBack = async (): Promise<void> => {
    if (--shared.users === 0) await shared.adapter.close()
  }
  const release = async (): Promise<void> => {
    if (!held) return
    held = false
    await giveBack()
  }
  const linger = (): void => {
    if (!held || shared.adapter.failed.aborted) return void release()
    held = false
    host.clock.after(LINGER_SECONDS, () => void giveBack())
  }
  return { adapter: shared.adapter, release, linger }
}
