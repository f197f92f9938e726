import { type SerialOptions, serialOptions } from '@shared/api/serial'
import { defineLinkKind } from '../link'
import { hardwareIdentity, listPorts } from './port-list'
import { SerialLink } from './serial-link'

const boards = new WeakMap<SerialOptions, string | null>()

const identityAt = async (path: string): Promise<string | null> =>
  hardwareIdentity((await listPorts().catch(() => [])).find((port) => port.path === path))

/** A board that is plugged in again may get another path; its USB serial number finds it. */
async function currentPath(options: SerialOptions): Promise<string> {
  if (!boards.has(options)) boards.set(options, await identityAt(options.path))
  const board = boards.get(options)
  if (!board) return options.path
  const paths = (await listPorts()).filter((port) => hardwareIdentity(port) === board).map(({ path }) => path)
  return paths.length === 1 ? paths[0] : options.path
}

export default defineLinkKind({
  id: 'serial',
  options: serialOptions,
  label: ({ path }) => path,
  identity: async ({ path }) => (await identityAt(path)) ?? path,
  open: async (options, context) => SerialLink.open({ ...options, path: await currentPath(options) }, context),
})
