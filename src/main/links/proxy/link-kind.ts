import { proxyOptions } from '@shared/api/bgapi'
import { serialLine } from '@shared/api/serial'
import type { Direction } from '@shared/model/event'
import { formatBytes } from '@shared/util/format'
import { defineLinkKind } from '../link'
import { PortGroup } from '../serial/port-group'
import type { SerialLink } from '../serial/serial-link'

// Some 40 s at 1,000,000 baud. Beyond it the far side has stopped reading, and memory would fill.
const MAX_UNSENT_BYTES = 4_000_000

/** Stands between a host and its module, and passes every byte on unchanged. */
export default defineLinkKind({
  id: 'proxy',
  options: proxyOptions,
  secondPort: 'hostPath',
  label: ({ path, hostPath }) => `proxy from ${hostPath} to ${path}`,
  async open(options, { data, lost }) {
    let ports: readonly SerialLink[] = []
    const early: (() => void)[] = []
    const side = (path: string, direction: Direction, far: number) => {
      let unsent = 0
      const forward = (bytes: Uint8Array): void => {
        unsent += bytes.length
        if (unsent > MAX_UNSENT_BYTES)
          return lost(`${formatBytes(MAX_UNSENT_BYTES)} from ${path} are waiting: the other side does not take them.`)
        // A write fails only when its port has gone, which the port reports itself.
        ports[far].write(bytes).then(
          () => (unsent -= bytes.length),
          () => {},
        )
      }
      const pass = (bytes: Uint8Array): void => {
        if (ports.length > 0) forward(bytes)
        else early.push(forward.bind(null, Uint8Array.from(bytes)))
        data(bytes, '', direction)
      }
      return [
        { ...serialLine.parse(options), path },
        { data: pass, lost },
      ] as const
    }
    const group = await PortGroup.open([side(options.path, 'rx', 1), side(options.hostPath, 'tx', 0)])
    ports = group.ports
    for (const forward of early.splice(0)) forward()
    return group
  },
})
