import { AccessReporter } from '@shared/protocols/eeprom/access'
import { CaptureDecoder } from '@shared/protocols/eeprom/capture-decoder'
import { DEFAULT_CHIP, sizeOf } from '@shared/protocols/eeprom/chips'
import { SnooperLogDecoder } from '@shared/protocols/eeprom/log-decoder'
import { defineDevice, STREAM_LINKS } from '../device'
import { settings } from './settings'
import { controls, LoggerSimulator } from './simulator'
import { recogniseOperations } from './recognise'
import { SNOOPER_BAUD_RATE } from './snooped-chip'

export default defineDevice({
  id: 'eeprom',
  title: 'I2C EEPROM snooper',
  group: 'buses',
  description: 'An Arduino that prints the reads and writes of a 24xx EEPROM.',
  links: STREAM_LINKS,
  baudRate: SNOOPER_BAUD_RATE,
  settings,
  controls,
  mayBeSilent: true,
  createDecoder: ({ chip }, sink) => new SnooperLogDecoder(chip, new AccessReporter(sink), sink),
  createI2cDecoder: (stated, sink, rate) => new CaptureDecoder(stated, rate, new AccessReporter(sink), sink),
  recognise: recogniseOperations,
  createSimulator: (context) => new LoggerSimulator(sizeOf(context.settings.chip ?? DEFAULT_CHIP), context),
})
