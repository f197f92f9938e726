import { TextLineDecoder } from '@shared/protocols/text/decoder'
import { textSettings } from '@shared/protocols/text/settings'
import { defineDevice, STREAM_LINKS } from '../device'
import { TEXT_LINE_DEVICE } from '../text-lines'
import { recogniseLines } from './recognise'
import { controls, TextSimulator } from './simulator'

export default defineDevice({
  id: 'text',
  title: 'Text lines',
  group: 'own',
  description: 'Any sketch that prints numbers, with or without labels.',
  links: STREAM_LINKS,
  baudRate: 115200,
  settings: textSettings,
  ...TEXT_LINE_DEVICE,
  controls,
  simulatedSettings: { rate: 250 },
  createDecoder: (settings, sink, link) => new TextLineDecoder(settings, sink, link),
  recognise: recogniseLines,
  createSimulator: (context) => new TextSimulator(context),
})
