import { rateOf } from '@shared/protocols/ads1292r/registers/meaning'
import { BRIDGE_BAUD_RATE, rateWarning } from '@shared/protocols/ads1292r/capacity'
import { BridgeDecoder } from '@shared/protocols/ads1292r/decoder'
import { explainPacket } from '@shared/protocols/ads1292r/explain'
import { baudRateOf } from '../../links/link'
import { defineDevice } from '../device'
import { BridgeDriver } from './driver'
import { controls, settings, wantedRegisters } from './settings'
import { recognise } from './recognise'
import { BridgeSimulator } from './simulator'

export default defineDevice({
  id: 'ads1292r',
  title: 'ADS1292R bridge',
  group: 'rigs',
  description: 'An ADS1292R, ADS1292 or ADS1291 behind the Arduino sketch ads1292r_bridge.',
  links: ['serial'],
  baudRate: BRIDGE_BAUD_RATE,
  settings,
  controls,
  createDecoder: ({ externalReference }, sink, link) => new BridgeDecoder(externalReference, baudRateOf(link), sink),
  createDriver: (context) => new BridgeDriver(context),
  recognise,
  createSimulator: (context) => new BridgeSimulator(context),
  warnings: (chosen, link) => [rateWarning(rateOf(wantedRegisters(chosen)), baudRateOf(link)) ?? []].flat(),
  explain: explainPacket,
})
