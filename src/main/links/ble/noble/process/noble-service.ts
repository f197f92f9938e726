import { existsSync, readFileSync } from 'node:fs'
import type { Peripheral } from '@abandonware/noble'
import { toHex } from '@shared/util/bytes'
import { UserError } from '@shared/util/errors'
import { adviceForState } from '../advice'
import type { FromProcess, NobleCalls } from '../messages'
import { type LoadedNoble, loadNoble, powerOn } from './load-noble'
import { NobleLink, uuidOf } from './noble-link'

const OWN_STATUS = '/proc/self/status'
const CAP_NET_RAW = 1n << 13n

// macOS gives no address, only an identifier of its own.
const addressOf = ({ address, id }: Peripheral): string =>
  /^([0-9a-f]{2}[:-]){5}/i.test(address) ? address.toLowerCase().replaceAll('-', ':') : id

function lacksRawSockets(): boolean {
  if (!existsSync(OWN_STATUS) || process.env.BLUETOOTH_HCI_SOCKET_UART_PORT) return false
  const capabilities = /^CapEff:\s*(\w+)/m.exec(readFileSync(OWN_STATUS, 'utf8'))?.[1] ?? '0'
  return (BigInt(`0x${capabilities}`) & CAP_NET_RAW) === 0n
}

/** The calls of the BLE process, carried out on noble. */
export function nobleService(post: (message: FromProcess) => void): NobleCalls {
  let loaded: LoadedNoble
  const peripherals = new Map<string, Peripheral>()
  const links = new Map<number, NobleLink>()

  function found(peripheral: Peripheral): void {
    const { localName, serviceUuids } = peripheral.advertisement
    const address = addressOf(peripheral)
    const name = localName ?? ''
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
    async load() {
      const { noble: _, ...build } = loadNoble()
      return lacksRawSockets() ? { ...build, permissionAdvice: adviceForState('unauthorized') } : build
    },
    async start() {
      await powerOn((loaded = loadNoble()))
      const { noble } = loaded
      noble.on('discover', found)
      noble.on('stateChange', (state: string) => {
        if (state !== 'poweredOn') post({ kind: 'failed', message: adviceForState(state) })
      })
    },
    startScan: () => loaded.noble.startScanningAsync([], true),
    stopScan: () => loaded.noble.stopScanningAsync(),
    async connect(number, address) {
      const peripheral = peripherals.get(address)
      if (!peripheral) throw new UserError(`No scan has found ${address}.`)
      if (peripheral.state === 'connected') throw new UserError('It is connected already, as another source.')
      const link = new NobleLink(loaded, peripheral, {
        notified: (characteristic, bytes) =>
          post({ kind: 'notified', link: number, characteristic, hex: toHex(bytes) }),
        conditions: (conditions) => post({ kind: 'conditions', link: number, conditions }),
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
    read: async (link, characteristic) => toHex(await linkOf(link).read(characteristic)),
    write: (link, characteristic, hex, withResponse) =>
      linkOf(link).write(characteristic, Buffer.from(hex, 'hex'), withResponse),
    subscribe: (link, characteristic, on) => linkOf(link).subscribe(characteristic, on),
    rssi: (link) => linkOf(link).rssi(),
    mtu: (link) => linkOf(link).mtu(),
  }
}
