import { ProtoCentralDecoder } from '@shared/protocols/protocentral/decoder'
import { baudRateOf } from '../../links/link'
import { defineDevice, STREAM_LINKS } from '../device'
import { controls, settings } from './settings'
import { recognise } from './recognise'
import { ProtoCentralSimulator } from './simulator'

const BAUD_RATE = 57_600

export default defineDevice({
  id: 'protocentral',
  title: 'ProtoCentral ADS1292R',
  group: 'products',
  description: 'A ProtoCentral shield or breakout that runs its maker’s example sketch.',
  links: STREAM_LINKS,
  baudRate: BAUD_RATE,
  settings,
  controls,
  createDecoder: ({ rate, variant }, sink) => new ProtoCentralDecoder(rate, variant, sink),
  recognise,
  createSimulator: (context) => new ProtoCentralSimulator(context),
  warnings: ({ variant }, link) =>
    variant === '2020' && baudRateOf(link) === BAUD_RATE
      ? [`The 2020 sketch sends at 115200 baud, not ${BAUD_RATE}.`]
      : [],
})
