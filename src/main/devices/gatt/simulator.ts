import type { Simulator, SimulatorContext } from '../../links/simulator/simulator'
import { GattSimulator } from '../gatt-simulator'
import { WierFirmware } from '../wier/firmware'
import type { GattControls } from './controls'
import { HealthSensor } from './health-sensor'

/** Plays the peripheral that the controls name. Services cannot change on a connection, so a new choice ends it. */
export function simulateChosenSensor({ random, controls, wire }: SimulatorContext<unknown, GattControls>): Simulator {
  const { sensor } = controls()
  const peripheral = sensor === 'wier' ? new WierFirmware(random, controls) : new HealthSensor(sensor, random, controls)
  const simulator = new GattSimulator(peripheral, wire)
  return {
    advance: (seconds) => (controls().sensor === sensor ? simulator.advance(seconds) : wire.hangUp()),
    receive: (bytes, port) => simulator.receive(bytes, port),
  }
}
