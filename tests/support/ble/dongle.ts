import { controls } from '@main/devices/bgapi/controls'
import { SimulatedDongle } from '@main/devices/bgapi/dongle'
import type { PeripheralModel } from '@main/links/ble/peripheral-model'
import { Random } from '@shared/util/random'
import { later } from '../clean-up'
import { openPty } from '../pty'

/** A BLED112 on a pseudo-terminal, in range of the peripheral. Gives the link options that reach it. */
export async function plugInDongle(peripheral: PeripheralModel, faults = {}) {
  const pty = await openPty()
  const chosen = controls.parse(faults)
  const wire = { send: (bytes) => void pty.write(bytes), hangUp: () => void pty.hangUp() }
  const dongle = new SimulatedDongle({ wire, random: new Random(1), controls: () => chosen }, peripheral)
  pty.fromHost.on('data', (bytes) => dongle.receive(bytes))
  let last = performance.now()
  const timer = setInterval(() => dongle.advance(-(last - (last = performance.now())) / 1000), 8)
  later(() => clearInterval(timer))
  return { central: 'bled112', path: pty.path }
}
