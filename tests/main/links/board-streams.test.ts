import { expect, it } from 'vitest'
import { openRadio, useBuiltBleProcess } from '../../support/ble/radio'
import { NORDIC_UART, SerialPeripheral } from '../../support/ble/serial-peripheral'
import { olimexCapture, present, thinkgearCapture } from '../../support/boards'
import { olimexFrames, recordOver, thinkgearPackets } from '../../support/live-link'
import { openPty } from '../../support/pty'
import { describeWith } from '../../support/suites'

const LINKS = {
  async 'a pseudo-terminal'(device: string) {
    const pty = await openPty()
    return { link: await recordOver(device, 'serial', { path: pty.path }), send: pty.write }
  },
  async 'the real noble'(device: string) {
    const peripheral = new SerialPeripheral([NORDIC_UART])
    useBuiltBleProcess((await openRadio(peripheral)).env)
    return { link: await recordOver(device, 'ble', { target: 'Patch' }), send: (bytes) => peripheral.send(bytes) }
  },
}

function itDecodes(cases: [title: string, device: string, load: () => { bytes: Uint8Array; expected: object }][]) {
  for (const [name, open] of Object.entries(LINKS))
    it.each(cases)(`%s over ${name}`, async (_title, device, load) => {
      const { bytes, expected } = load()
      const { link, send } = await open(device)
      await send(bytes)
      await link.received(bytes.length)
      expect(present((await link.replay()).values)).toEqual(expected)
      expect(link.bytesReceived()).toBe(bytes.length)
    })
}

describeWith(['socat', 'data'], 'real captures give their expected values', () =>
  itDecodes([
    ['Olimex, sinus rhythm', 'olimex', () => olimexCapture('nsr')],
    ['Olimex, tachycardia', 'olimex', () => olimexCapture('svt')],
    ['ThinkGear', 'thinkgear', thinkgearCapture],
  ]),
)

describeWith(['socat'], 'made-up captures give their values', () =>
  itDecodes([
    ['Olimex', 'olimex', () => olimexFrames(300)],
    ['ThinkGear', 'thinkgear', () => thinkgearPackets(300)],
  ]),
)
