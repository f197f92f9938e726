import { tapOptions } from '@shared/api/bgapi'
import { serialLine } from '@shared/api/serial'
import type { Direction } from '@shared/model/event'
import { defineLinkKind } from '../link'
import { PortGroup } from '../serial/port-group'

/** Listens to a line between two others, with one serial port on each of its wires. */
export default defineLinkKind({
  id: 'tap',
  options: tapOptions,
  secondPort: 'otherPath',
  label: ({ path, otherPath }) => `tap on ${otherPath ? `${path} and ${otherPath}` : path}`,
  open(options, { data, lost }) {
    const wire = (path: string, direction: Direction) =>
      [
        { ...serialLine.parse(options), path },
        { data: (bytes: Uint8Array) => data(bytes, '', direction), lost },
      ] as const
    const { path, otherPath, direction } = options
    const other = otherPath ? [wire(otherPath, direction === 'rx' ? 'tx' : 'rx')] : []
    return PortGroup.open([wire(path, direction), ...other])
  },
})
