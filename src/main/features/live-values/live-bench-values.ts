import type { LiveValue, ValueKey } from '@shared/api/live-values'
import type { Reading } from '@shared/model/reading'
import { UserError } from '@shared/util/errors'
import type { LiveSource } from '../../workbench/live/live-source'
import type { Workbench } from '../../workbench/workbench'
import { channelLevels } from './channel-levels'
import { sampleLosses } from './sample-loss'

/** The current state of the value that a stored key names. */
export interface LiveValueState {
  readonly sourceId: string
  /** Null when there is no value to rely on; `reason` then says why. */
  readonly reading: (Reading & { readonly value: number }) | null
  readonly readingId: string
  /** What it is called now, if it is there. */
  readonly label?: string
  readonly reason: string
}

/** The values of the live bench at one moment, looked up by keys that stay valid across reconnections. */
export class LiveBenchValues {
  private readonly sources: LiveSource[]
  private readonly readings: Reading[]

  constructor(workbench: Workbench) {
    const view = workbench.liveView
    this.sources = workbench.live.connected
    this.readings =
      this.sources.length > 0 ? [...workbench.readings(view), ...sampleLosses(view), ...channelLevels(view)] : []
  }

  list(): LiveValue[] {
    return this.sources.flatMap((source) =>
      this.readings.filter(({ sourceId }) => sourceId === source.id).map((reading) => describe(source, reading)),
    )
  }

  /** For what the user has just picked. */
  require(key: ValueKey): LiveValue {
    const source = this.sourceOf(key)
    const reading = source && this.readingOf(source, key)
    if (!source || !reading) throw new UserError('That value is not on the live bench. Connect its device first.')
    return describe(source, reading)
  }

  /** Null if the device is not connected. `unit` is that of the limits or of the earlier readings. */
  find(key: ValueKey, unit: string): LiveValueState | null {
    const source = this.sourceOf(key)
    if (!source) return null
    const reading = this.readingOf(source, key)
    const place = { sourceId: source.id, readingId: reading?.id ?? '', label: reading?.label }
    const without = (reason: string): LiveValueState => ({ ...place, reading: null, reason })
    if (source.state === 'lost') return without('link lost')
    if (!reading) return without('no data')
    const { value } = reading
    if (value === null || !Number.isFinite(value)) return without(reading.reason ?? 'no value')
    if (reading.unit !== unit) return without(`its unit has changed to ${reading.unit || 'none'}`)
    return { ...place, reading: { ...reading, value }, reason: '' }
  }

  /** The device on the same link or, as ports get renumbered, the only one of its kind. */
  private sourceOf(key: ValueKey): LiveSource | undefined {
    const alike = this.sources.filter(
      ({ device, simulated }) => device.id === key.device && simulated === key.simulated,
    )
    const onLink = alike.filter(({ label }) => label === key.link)
    const candidates = onLink.length > 0 || alike.length > 1 ? onLink : alike
    // A board on another port that lacks a computed channel is another board, not one whose signal is late.
    const mayBeLate = onLink.length > 0 || !key.name.startsWith('=')
    return candidates.find((source) => this.readingOf(source, key)) ?? (mayBeLate ? candidates.at(0) : undefined)
  }

  private readingOf(source: LiveSource, { name }: ValueKey): Reading | undefined {
    return this.readings.find((reading) => reading.sourceId === source.id && nameOf(reading) === name)
  }
}

const nameOf = ({ id, sourceId }: Reading): string => (id.startsWith(sourceId) ? id.slice(sourceId.length + 1) : id)

function describe({ device, simulated, label }: LiveSource, reading: Reading): LiveValue {
  return {
    key: { device: device.id, simulated, link: label, name: nameOf(reading) },
    origin: `${device.title}, ${simulated ? 'simulated' : label}`,
    reading,
  }
}
