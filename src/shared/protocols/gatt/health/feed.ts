import type { EventOf } from '../../../model/event'
import { toHex } from '../../../util/bytes'
import type { Sink } from '../../decoder'
import { uuidLabel } from '../names'
import type { Property } from '../profile'
import { HealthChannels } from './channels'
import { findingText, HEALTH_FINDING_TITLES, type HealthFinding } from './findings'
import { type HealthValue, propertyFinding } from './read-value'
import { type CountedFinding, healthFindingsState, type HealthPort, healthPortsState, latestHealthState } from './state'

type HealthFindingEvent = EventOf<
  'finding',
  Pick<CountedFinding, keyof CountedFinding> & { message: string; characteristic: string }
>

declare module '../../../model/event' {
  interface DeclaredEvents {
    health: HealthFindingEvent
  }
}

export interface HealthArrival extends HealthPort {
  /** NaN in a log without times. */
  readonly time: number
  readonly bytes: Uint8Array
  /** The answer to a read, whose RR intervals may have been notified already. */
  readonly isRead?: boolean
}

interface Track extends HealthPort {
  readonly channels: HealthChannels
  contact?: boolean | null
}

const isPowerOfTen = (count: number): boolean => /^10*$/.test(String(count))

/** Turns the values of health characteristics into channels, state and findings, whatever link carried them. */
export class HealthFeed {
  private readonly tracks = new Map<string, Track>()
  private readonly findings = new Map<string, Map<string, CountedFinding>>()

  constructor(private readonly sink: Sink<HealthFindingEvent>) {}

  /** Checks the properties that a characteristic was discovered with. */
  declare(place: HealthPort, properties: readonly Property[], time: number): void {
    const finding = propertyFinding(place.uuid, properties)
    if (finding) this.report(place, [finding], time, time)
  }

  /** `value` is what `readHealthValue` made of the bytes. */
  take(arrival: HealthArrival, { values, samples, findings }: HealthValue): void {
    const { port, time, bytes, isRead } = arrival
    const track = this.trackOf(arrival)
    const { channels } = track
    const drawnAt = Number.isNaN(time) ? channels.count : time
    if (!isRead && (values === null || values.contact === false)) channels.breakBeats()
    const taken = isRead ? samples.filter(({ isInterval }) => !isInterval) : samples
    channels.add(taken, time, values ? 'Not sent' : 'Too short')
    if (typeof values?.contact === 'boolean') track.contact = values.contact
    else if (track.contact !== undefined) track.contact = null
    const latest = { hex: toHex(bytes), readouts: channels.readouts, contact: track.contact }
    this.sink.state(latestHealthState(port), drawnAt, latest)
    if (findings.length > 0) this.report(arrival, findings, time, drawnAt, bytes)
  }

  /** A value came that its link cannot vouch for. */
  lose(port: string, time: number): void {
    const channels = this.tracks.get(port)?.channels
    channels?.breakBeats()
    channels?.add([], time, 'Damaged')
  }

  /** With `only`, just that port's stream broke off. */
  interrupt(only?: string): void {
    for (const { port, channels } of this.tracks.values()) if ((only ?? port) === port) channels.interrupt()
  }

  private trackOf({ port, uuid, time }: HealthArrival): Track {
    let track = this.tracks.get(port)
    if (track) return track
    track = { port, uuid, channels: new HealthChannels(this.sink, /#\d+$/.exec(port)?.[0] ?? '') }
    this.tracks.set(port, track)
    const ports = [...this.tracks.values()].map(({ port, uuid }) => ({ port, uuid }))
    this.sink.state(healthPortsState, time, ports)
    return track
  }

  /** A fault in firmware repeats with every value, so only its 1st, 10th, 100th and so on become events. */
  private report(
    { port, uuid }: HealthPort,
    found: readonly HealthFinding[],
    time: number,
    drawnAt: number,
    bytes?: Uint8Array,
  ): void {
    const known = this.findings.get(port) ?? new Map<string, CountedFinding>()
    this.findings.set(port, known)
    for (const finding of found) {
      const kind = `${finding.code} ${finding.field}`
      const count = (known.get(kind)?.count ?? 0) + 1
      known.set(kind, { ...finding, count })
      if (!isPowerOfTen(count)) continue
      const message = `${uuidLabel(uuid)}. ${findingText(finding)}${count > 1 ? ` Seen ${count} times.` : ''}`
      this.sink.event({
        type: 'finding',
        time,
        name: HEALTH_FINDING_TITLES[finding.code],
        summary: message,
        severity: 'error',
        bytes,
        fields: { ...finding, message, characteristic: port, count },
      })
    }
    this.sink.state(healthFindingsState(port), drawnAt, [...known.values()])
    this.sink.warn('Some values break the Bluetooth specification. Each fault is listed as a finding.')
  }
}
