import { type BleOptions, bleOptions } from '@shared/api/ble'
import { sendsByteStream } from '@shared/api/sources'
import { defineLinkKind } from '../link'
import { centralKinds, leaseAdapter } from './adapters'
import { type KnownPeripheral, BleLink } from './ble-link'
import { BleSerialLink } from './ble-serial-link'

const knownPeripherals = new WeakMap<BleOptions, KnownPeripheral>()

export default defineLinkKind({
  id: 'ble',
  simulated: ({ central }) => centralKinds.some(({ id, simulated }) => id === central && simulated),
  options: bleOptions,
  keepsPackets: true,
  silenceAdvice: 'Check that it is measuring, and whether it waits for a command or uses another characteristic.',
  label: ({ target }) => target,
  async open(options, context, host) {
    const known = knownPeripherals.get(options) ?? { address: null, name: '', subscribed: new Set<string>() }
    knownPeripherals.set(options, known)
    const lease = leaseAdapter(options, host)
    try {
      return await (sendsByteStream(context.device) ? BleSerialLink : BleLink).open(options, lease, known, context)
    } catch (error) {
      const willRetry = known.address !== null && !context.signal.aborted
      if (willRetry) lease.linger()
      else await lease.release()
      throw error
    }
  },
})
