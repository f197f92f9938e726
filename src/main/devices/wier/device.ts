import { wierSettings } from '@shared/protocols/wier/config'
import { WierDecoder } from '@shared/protocols/wier/decoder'
import { packetParts } from '@shared/protocols/wier/explain'
import { PACKET_BYTES } from '@shared/protocols/wier/packet'
import { WIER } from '@shared/protocols/wier/profile'
import { defineDevice } from '../device'
import { GattSimulator } from '../gatt-simulator'
import { wierControls } from './controls'
import { WierDriver } from './driver'
import { WierFirmware } from './firmware'

export default defineDevice({
  id: 'wier',
  title: 'WiER monitor',
  group: 'rigs',
  description: 'A wearable ECG and respiration sensor: an ADS1292R behind Bluetooth LE.',
  links: ['ble'],
  baudRate: null,
  gattService: WIER.service,
  streamPort: WIER.samples,
  settings: wierSettings,
  settingAliases: ['config'],
  controls: wierControls,
  createDecoder: (settings, sink) => new WierDecoder(settings, sink),
  createDriver: (context) => new WierDriver(context),
  createSimulator: ({ random, controls, wire }) => new GattSimulator(new WierFirmware(random, controls), wire),
  explain: ({ bytes }) => (bytes?.length === PACKET_BYTES ? packetParts(bytes) : []),
})
