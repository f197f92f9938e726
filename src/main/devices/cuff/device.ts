import { roleFromName } from '@shared/model/channel'
import { CuffDecoder, cuffSettings } from '@shared/protocols/cuff/decoder'
import { defineDevice, STREAM_LINKS } from '../device'
import { TEXT_LINE_DEVICE } from '../text-lines'
import { controls } from './controls'
import { recogniseLabels } from '../text/recognise'
import { DEFAULT_RATE, RigSimulator } from './simulator'

export default defineDevice({
  id: 'cuff',
  title: 'Pressure rig',
  group: 'rigs',
  description: 'A blood-pressure sensor that prints raw readings: calibrate, test and measure.',
  links: STREAM_LINKS,
  baudRate: 115200,
  settings: cuffSettings,
  ...TEXT_LINE_DEVICE,
  controls,
  simulatedSettings: { rate: DEFAULT_RATE },
  createDecoder: (settings, sink, link) => new CuffDecoder(settings, sink, link),
  recognise: recogniseLabels((label) => roleFromName(label) === 'pressure'),
  createSimulator: (context) => new RigSimulator(context),
})
