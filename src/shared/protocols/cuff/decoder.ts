import { z } from 'zod'
import { type ChannelSpec, roleFromName } from '../../model/channel'
import type { JsonObject } from '../../util/json'
import type { ChannelWriter, Sink } from '../decoder'
import { TextLineDecoder } from '../text/decoder'
import { textSettings } from '../text/settings'

export const cuffSettings = textSettings.extend({
  column: z.string().max(80).default('').meta({
    title: 'Pressure column',
    description: 'A label, or ch1, ch2, … Empty takes the best-named, else the first.',
  }),
  adcMin: z.number().nullable().default(null).meta({ title: 'ADC’s lowest' }),
  adcMax: z.number().nullable().default(null).meta({
    title: 'ADC’s highest',
    description: 'With both empty, a reading stuck at a power of two counts as clipped.',
  }),
})
export type CuffSettings = z.infer<typeof cuffSettings>

/** Gives one column the pressure role, and passes all else on. */
function withPressureColumn({ column, adcMin, adcMax }: CuffSettings, sink: Sink): Sink {
  const hasLimits = adcMin !== null || adcMax !== null
  const range = hasLimits ? ([adcMin ?? -Number.MAX_VALUE, adcMax ?? Number.MAX_VALUE] as const) : undefined
  const wellNamed = ({ name }: ChannelSpec): boolean => roleFromName(name) === 'pressure'
  let chosen: ChannelSpec | undefined

  function channel(spec: ChannelSpec): ChannelWriter {
    const isBest = !chosen || chosen.name === spec.name || (wellNamed(spec) && !wellNamed(chosen))
    if (column === '' ? !isBest : spec.name.toLowerCase() !== column.toLowerCase())
      return sink.channel(wellNamed(spec) ? { ...spec, role: 'none' } : spec)
    if (chosen && chosen.name !== spec.name) sink.channel(chosen)
    chosen = spec
    return sink.channel({ ...spec, role: 'pressure', range })
  }

  return {
    channel,
    event: (event) => sink.event(event),
    problem: (problem) => sink.problem(problem),
    state: (key, time, value) => sink.state(key, time, value),
    warn: (message) => sink.warn(message),
  }
}

export class CuffDecoder extends TextLineDecoder {
  constructor(settings: CuffSettings, sink: Sink, link: JsonObject) {
    super(settings, withPressureColumn(settings, sink), link)
  }
}
