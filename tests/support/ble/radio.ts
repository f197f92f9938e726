import { resolve } from 'node:path'
import { wierControls } from '@main/devices/wier/controls'
import { WierFirmware } from '@main/devices/wier/firmware'
import { setLauncher, startInNode } from '@main/links/ble/noble/launcher'
import type { PeripheralModel } from '@main/links/ble/peripheral-model'
import { Random } from '@shared/util/random'
import { later } from '../clean-up'
import { openPty } from '../pty'
import { serveWithBleno } from './bleno'
import { VirtualController } from './controller'

const CONNECTION_INTERVAL_MS = 7.5

export const NOBLES = ['@abandonware/noble', '@stoprocent/noble']

/** A simulated WiER, and its controls to change. */
export function newWier(values = {}) {
  const controls = wierControls.parse(values)
  return { wier: new WierFirmware(new Random(1), () => controls), controls }
}

export function runInRealTime(peripheral: PeripheralModel) {
  let last = performance.now()
  const timer = setInterval(() => {
    const now = performance.now()
    peripheral.advance((now - last) / 1000)
    last = now
  }, CONNECTION_INTERVAL_MS)
  later(() => clearInterval(timer))
}

/** The peripheral on the air. With `env`, the real noble finds an adapter on a pseudo-terminal that reaches it. */
export async function openRadio(peripheral: PeripheralModel) {
  const pty = await openPty()
  const controller = new VirtualController(peripheral.address, () => peripheral.rssi())
  later(() => controller.close())
  controller.hosts.central = (packet) => void pty.write(packet)
  pty.fromHost.on('data', (bytes) => controller.takeUart(bytes))
  await serveWithBleno(peripheral, controller)
  runInRealTime(peripheral)
  return { controller, pty, env: { BLUETOOTH_HCI_SOCKET_UART_PORT: pty.path } }
}

/** Lets a workbench in this process start the built BLE process. Gives the processes as they start. */
export function useBuiltBleProcess(env: Record<string, string>) {
  const started: ReturnType<typeof startInNode>[] = []
  Object.assign(process.env, env)
  setLauncher((_script, events) => {
    started.push(startInNode(resolve('out/main/ble-process.js'), events))
    return started[started.length - 1]
  })
  later(() => {
    for (const name of Object.keys(env)) Reflect.deleteProperty(process.env, name)
    for (const child of started) child.kill()
    setLauncher(startInNode)
  })
  return started
}
