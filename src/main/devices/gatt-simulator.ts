import { RSSI_PORT, RSSI_SECONDS } from '@shared/protocols/gatt/ports'
import { UserError } from '@shared/util/errors'
import { GattPorts } from '../links/ble/gatt-ports'
import type { PeripheralModel } from '../links/ble/peripheral-model'
import type { Simulator, SimulatorWire } from '../links/simulator/simulator'
import { SamplePacer } from './sample-pacer'

/** Serves a simulated peripheral on the ports that a BLE link has. */
export class GattSimulator implements Simulator {
  private readonly ports: GattPorts
  private readonly rssiPacer = new SamplePacer()

  constructor(
    private readonly peripheral: PeripheralModel,
    private readonly wire: SimulatorWire,
  ) {
    const { name, address, services } = peripheral
    this.ports = new GattPorts({ version: 1, name, address, services: [...services] })
    peripheral.connect({ notify: (uuid, bytes) => wire.send(bytes, uuid), hangUp: () => wire.hangUp() })
  }

  advance(seconds: number): void {
    this.rssiPacer.advance(seconds, 1 / RSSI_SECONDS, () =>
      this.wire.send(Uint8Array.of(this.peripheral.rssi()), RSSI_PORT),
    )
    this.peripheral.advance(seconds)
  }

  receive(bytes: Uint8Array, port: string): void {
    try {
      this.answer(bytes, port)
    } catch (error) {
      // A peripheral ignores a request for what it does not offer.
      if (!(error instanceof UserError)) throw error
    }
  }

  private answer(bytes: Uint8Array, port: string): void {
    const { peripheral, wire } = this
    const request = this.ports.request(port, bytes)
    switch (request.operation) {
      case 'table':
        return wire.send(request.answer, port)
      case 'read':
        return wire.send(peripheral.read(request.characteristic.uuid), port)
      case 'write':
        return peripheral.write(request.characteristic.uuid, bytes)
      case 'subscribe':
        peripheral.subscribe(request.characteristic.uuid, bytes[0] === 1)
        return wire.send(bytes, port)
    }
  }
}
