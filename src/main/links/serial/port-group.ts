import type { SerialOptions } from '@shared/api/serial'
import { UserError } from '@shared/util/errors'
import type { Link } from '../link'
import { type SerialHandlers, SerialLink } from './serial-link'

/** Serial ports that are opened and closed as one, and on which the workbench sends nothing of its own. */
export class PortGroup implements Link {
  readonly listensOnly = true

  private constructor(readonly ports: readonly SerialLink[]) {}

  /** If one cannot be opened, none stays open. */
  static async open(wanted: readonly (readonly [SerialOptions, SerialHandlers])[]): Promise<PortGroup> {
    const results = await Promise.allSettled(wanted.map(([options, handlers]) => SerialLink.open(options, handlers)))
    const group = new PortGroup(results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : [])))
    const failure = results.find((result) => result.status === 'rejected')
    if (!failure) return group
    await group.close()
    throw failure.reason
  }

  get warnings(): string[] {
    return this.ports.flatMap(({ warnings }) => warnings)
  }

  write(): Promise<void> {
    return Promise.reject(new UserError('This link only listens.'))
  }

  async setBaudRate(baudRate: number): Promise<void> {
    await Promise.all(this.ports.map((port) => port.setBaudRate(baudRate)))
  }

  async close(): Promise<void> {
    await Promise.all(this.ports.map((port) => port.close()))
  }
}
