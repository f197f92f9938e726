import type { ChannelSpec } from '../../model/channel'
import type { JsonObject } from '../../util/json'
import type { ChannelWriter, Chunk, Decoder, Sink } from '../decoder'
import { TextLineDecoder } from '../text/decoder'
import { celsiusOf } from './ds1822'
import { isColumn, type MonitorSettings } from './settings'

const LIGHT_COLUMNS = ['pulseColumn', 'redColumn', 'infraredColumn'] as const
const LINES_TO_APPEAR = 200
const LINE_FEED = 10

/** Warns of a named column that the lines lack. Not of the temperature, which may come seldom. */
class MonitorDecoder extends TextLineDecoder {
  private lines = 0

  constructor(
    private readonly named: MonitorSettings,
    private readonly out: Sink,
    link: JsonObject,
    private readonly found: readonly string[],
  ) {
    super(named, out, link)
  }

  override push(chunk: Chunk): void {
    super.push(chunk)
    const { named, found } = this
    if (this.lines >= LINES_TO_APPEAR || found.length === 0 || chunk.direction === 'tx') return
    for (const byte of chunk.bytes) if (byte === LINE_FEED) this.lines++
    if (this.lines < LINES_TO_APPEAR) return
    for (const kind of LIGHT_COLUMNS)
      if (named[kind] && !found.some((name) => isColumn(named, kind, name)))
        this.out.warn(`No column is named "${named[kind]}". The lines have: ${found.join(', ')}.`)
  }
}

function converting(writer: ChannelWriter, convert: (value: number) => number): ChannelWriter {
  return {
    begin: (time, sampleRate) => writer.begin(time, sampleRate),
    push: (value) => writer.push(convert(value)),
    append: (values) => writer.append(values.map(convert)),
    skip: (count) => writer.skip(count),
    appendTimed: (times, values) => writer.appendTimed(times, values.map(convert)),
    pause: () => writer.pause(),
    distrust: (reason) => writer.distrust(reason),
  }
}

/** Text lines, with each column given the meaning that the settings map it to. */
export function createMonitorDecoder(settings: MonitorSettings, sink: Sink, link: JsonObject): Decoder {
  function fromWord(word: number): number {
    const celsius = celsiusOf(word)
    if (Number.isNaN(celsius) && !Number.isNaN(word))
      sink.warn('A temperature is not a 16-bit word. If the board prints degrees, say so in the settings.')
    return celsius
  }

  const found: string[] = []
  function channel(spec: ChannelSpec): ChannelWriter {
    if (!found.includes(spec.name)) found.push(spec.name)
    if (isColumn(settings, 'temperatureColumn', spec.name)) {
      if (settings.temperatureForm === 'degrees')
        return sink.channel({ ...spec, role: 'none', unit: spec.unit || '°C' })
      return converting(sink.channel({ ...spec, role: 'none', unit: '°C' }), fromWord)
    }
    const pulseKind = !settings.pulseColumn && settings.infraredColumn ? 'infraredColumn' : 'pulseColumn'
    const isPulse = isColumn(settings, pulseKind, spec.name)
    if (settings[pulseKind]) return sink.channel({ ...spec, role: isPulse ? 'ppg' : 'none' })
    return sink.channel(isPulse ? { ...spec, role: 'ppg' } : spec)
  }

  const converted: Sink = {
    channel,
    event: (event) => sink.event(event),
    problem: (problem) => sink.problem(problem),
    state: (key, time, value) => sink.state(key, time, value),
    warn: (message) => sink.warn(message),
  }
  return new MonitorDecoder(settings, converted, link, found)
}
