import { Stm32Decoder } from '@shared/protocols/stm32-ecg/decoder'
import { overloadWarning } from '@shared/protocols/stm32-ecg/protocol'
import { baudRateOf } from '../../links/link'
import { defineDevice } from '../device'
import { Stm32Driver } from './driver'
import { controls, settings } from './settings'
import { recognise } from './recognise'
import { Stm32Simulator } from './simulator'

export default defineDevice({
  id: 'stm32-ecg',
  title: 'STM32 ECG',
  group: 'rigs',
  description: 'An STM32F103 that samples an AD8232 in runs of 60 s.',
  links: ['serial'],
  baudRate: 9600,
  settings,
  controls,
  // The firmware reads eight bytes at a time, so a line ending would shift every later command.
  noLineEnding: true,
  mayBeSilent: true,
  createDecoder: ({ rate }, sink, link) => new Stm32Decoder(rate, baudRateOf(link), sink),
  createDriver: (context) => new Stm32Driver(context),
  recognise,
  waitsForHost: true,
  createSimulator: (context) => new Stm32Simulator(context),
  warnings({ rate }, link) {
    const warning = overloadWarning(rate, baudRateOf(link) ?? Infinity)
    return warning ? [warning] : []
  },
})
