import { z } from 'zod'
import { CaptureDecoder } from '@shared/protocols/eeprom/capture-decoder'
import { DEFAULT_CHIP } from '@shared/protocols/eeprom/chips'
import { SnooperLogDecoder } from '@shared/protocols/eeprom/log-decoder'
import { explainReading, SlotReporter } from '@shared/protocols/hl168y/slot-reporter'
import { defineDevice, STREAM_LINKS } from '../device'
import { SNOOPER_BAUD_RATE } from '../eeprom/snooped-chip'
import { recognise } from './recognise'
import { controls, MonitorSimulator } from './simulator'

export default defineDevice({
  id: 'hl168y',
  title: 'HL168Y monitor',
  group: 'buses',
  description: 'Blood-pressure readings, from the snooper on the monitor’s EEPROM.',
  links: STREAM_LINKS,
  baudRate: SNOOPER_BAUD_RATE,
  settings: z.object({}),
  controls,
  mayBeSilent: true,
  createDecoder: (_settings, sink) => new SnooperLogDecoder(DEFAULT_CHIP, new SlotReporter(sink), sink),
  createI2cDecoder: (_settings, sink, rate) =>
    new CaptureDecoder({ chip: DEFAULT_CHIP, pageBytes: null }, rate, new SlotReporter(sink), sink),
  recognise,
  createSimulator: (context) => new MonitorSimulator(context),
  explain: explainReading,
})
