import type { BleOptions } from '@shared/api/ble'
import { choiceAdvice, chooseCharacteristics, type SerialCharacteristics } from '@shared/protocols/ble-serial/choose'
import { subscribePort } from '@shared/protocols/gatt/ports'
import { UserError } from '@shared/util/errors'
import type { Link, LinkContext } from '../link'
import type { Lease } from './adapters'
import { type KnownPeripheral, BleLink } from './ble-link'
import { TaskQueue } from '../deadline'

/** A pair of characteristics as a serial line. Only the notifications of one are passed on, each as one chunk. */
export class BleSerialLink implements Link {
  private readonly writes = new TaskQueue()

  private constructor(
    private readonly gatt: BleLink,
    private readonly chosen: SerialCharacteristics,
  ) {}

  static async open(options: BleOptions, lease: Lease, known: KnownPeripheral, context: LinkContext): Promise<Link> {
    let streamPort: string | null = null
    const data: LinkContext['data'] = (bytes, port) => port === streamPort && bytes.length > 0 && context.data(bytes)
    const gatt = await BleLink.open(options, lease, known, { ...context, data })
    try {
      const chosen = chooseCharacteristics(gatt.characteristics, options)
      streamPort = chosen.notify.port
      await gatt.write(Uint8Array.of(1), subscribePort(streamPort))
      return new BleSerialLink(gatt, chosen)
    } catch (error) {
      await gatt.close()
      throw error
    }
  }

  write(bytes: Uint8Array): Promise<void> {
    const kept = Uint8Array.from(bytes)
    // One at a time, or the pieces of two writes would alternate.
    return this.writes.run(async () => {
      const { gatt, chosen } = this
      if (!chosen.write)
        throw new UserError(`No characteristic is chosen to send to. ${choiceAdvice(gatt.characteristics, 'write')}`)
      const size = await gatt.maxWriteBytes()
      for (let at = 0; at < kept.length; at += size) await gatt.write(kept.subarray(at, at + size), chosen.write.port)
    })
  }

  close(): Promise<void> {
    return this.gatt.close()
  }
}
