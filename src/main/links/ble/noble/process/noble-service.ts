import type { Peripheral } from '@abandonware/noble'
import { UserError } from '@shared/util/errors'
import { adviceForState } from '../advice'
import type { FromProcess, NobleCalls } from '../messages'
import { loadNoble, type Noble } from './load-noble'
import { NobleLink, uuidOf } from './noble-link'

// macOS gives no address, only an identifier of its own.
const addressOf = ({ address, id }: Peripheral): string =>
  /^([0-9a-f]{2}[:-]){5}/i.test(address) ? address.toLowerCase().replaceAll('-', ':') : id

/** The calls of the BLE process, carried out on noble. */
export function nobleService(post: (message: FromProcess) => void): NobleCalls {
  let noble: Noble
  const peripherals = new Map<string, Peripheral>()
  const links = new Map<number, NobleLink>()

  function found(peripheral: Peripheral): void {
    const { localName, serviceUuids } = peripheral.advertisement
    const address = addressOf(peripheral)
    const name = (localName ?? '').replace(/\0.*/s, '')
    peripherals.set(address, peripheral)
    post({
      kind: 'found',
      advertisement: { address, name, rssi: peripheral.rssi, services: (serviceUuids ?? []).map(uuidOf) },
    })
  }

  function linkOf(number: number): NobleLink {
    const link = links.get(number)
    if (!link) throw new UserError('The Bluetooth link has ended.')
    return link
  }

  return {
    async start() {
      noble = await loadNoble()
      noble.on('discover', found)
      noble.on('stateChange', (state: string) => {
        if (state !== 'poweredOn') post({ kind: 'failed', message: adviceForState(state) })
      })
    },
    startScan: () => noble.startScanningAsync([], true),
    stopScan: () => noble.stopScanningAsync(),
    async connect(number, address) {
      const peripheral = peripherals.get(address)
      if (!peripheral) throw new UserError(`No scan has found ${address}.`)
      if (peripheral.state === 'connected') throw new UserError('It is connected already, as another source.')
      const link = new NobleLink(peripheral, {
        notified: (characteristic, bytes) => post({ kind: 'notified', link: number, characteristic, bytes }),
        lost(message) {
          links.delete(number)
          post({ kind: 'lost', link: number, message })
        },
      })
      links.set(number, link)
      await link.connect()
    },
    async disconnect(number) {
      const link = links.get(number)
      links.delete(number)
      await link?.disconnect()
    },
    discover: (link) => linkOf(link).discover(),
    read: (link, characteristic) => linkOf(link).read(characteristic),
    write: (link, characteristic, bytes, withResponse) => linkOf(link).write(characteristic, bytes, withResponse),
    subscribe: (link, characteristic, on) => linkOf(link).subscribe(characteristic, on),
    rssi: (link) => linkOf(link).rssi(),
  }
}
