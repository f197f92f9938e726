import type { AlarmCondition, AlarmRule, AlarmStatus, Episode } from '@shared/api/alarms'
import type { EventOf } from '@shared/model/event'
import { readingText } from '@shared/model/reading'
import { NO_VALUE, withUnit } from '@shared/util/format'
import type { LiveValueState } from '../live-values/live-bench-values'
import { LimitWatch } from './limit-watch'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    alarms: EventOf<'alarm', Pick<AlarmEvent, 'state' | 'message'> & AlarmEvent['fields']>
  }
}

export interface AlarmEvent {
  readonly sourceId: string
  readonly state: 'raised' | 'cleared' | 'acknowledged' | 'muted' | 'unmuted'
  readonly message: string
  readonly fields: Partial<
    Pick<AlarmRule, 'label' | 'unit'> &
      AlarmRule['limits'] & {
        condition: AlarmCondition | null
        value: number | null
        error: number | null
        seconds: number
      }
  >
}

/** The state of one alarm rule: the value that it watches, and its current episode. */
export class Alarm {
  episode: Episode | null = null
  private missed: Episode[] = []
  private watch = new LimitWatch()
  private current: LiveValueState | null = null
  private sourceId = ''
  private valueSeenAtMs = 0
  private worst: LiveValueState['reading'] = null

  constructor(
    public rule: AlarmRule,
    private readonly emit: (event: AlarmEvent) => void,
  ) {}

  /** The alarm is enabled, and its device is connected. */
  get armed(): boolean {
    return this.current !== null
  }

  /** `current` is null while there is nothing to watch: the alarm is off, or its device was disconnected. */
  update(now: number, current: LiveValueState | null): void {
    if (current?.sourceId !== this.current?.sourceId) {
      this.end('no longer watched', false)
      this.watch = new LimitWatch()
    }
    this.current = current
    if (!current) return
    if (current.reading) this.valueSeenAtMs = Date.now()
    const before = this.watch.raised
    this.watch.update(now, current.reading, this.rule.limits)
    const { raised } = this.watch
    if (raised === before) return this.noteWorst(current.reading)
    this.end(current.reading ? `now ${readingText(current.reading)}` : 'no value', current.reading !== null)
    this.worst = current.reading
    if (!raised) return
    const message = this.describe(raised, current)
    this.sourceId = current.sourceId
    this.missed = this.missed.concat(this.episode ?? []).filter(({ condition }) => condition !== raised)
    this.episode = { condition: raised, message, startedAtMs: Date.now(), active: true, acknowledged: false }
    this.emit(this.event('raised', message))
  }

  /** Its channel was renamed. */
  rename(label: string): void {
    const renamed = (episode: Episode): Episode => ({
      ...episode,
      message: label + episode.message.slice(this.rule.label.length),
    })
    this.missed = this.missed.map(renamed)
    this.episode &&= renamed(this.episode)
    this.rule = { ...this.rule, label }
  }

  acknowledge(only?: AlarmCondition): void {
    const { episode } = this
    const isMeant = ({ condition, acknowledged }: Episode): boolean =>
      !acknowledged && condition === (only ?? condition)
    for (const { message, condition } of this.missed.concat(episode ?? []).filter(isMeant))
      this.emit(this.event('acknowledged', `Acknowledged: ${message}`, condition))
    this.missed = this.missed.filter((earlier) => !isMeant(earlier))
    if (episode && isMeant(episode)) this.episode = episode.active ? { ...episode, acknowledged: true } : null
  }

  event(state: AlarmEvent['state'], message: string, condition = this.episode?.condition ?? null): AlarmEvent {
    const { label, unit, limits } = this.rule
    const { value = null, error = null } = this.current?.reading ?? {}
    const fields = { condition, label, value, error, unit, low: limits.low, high: limits.high }
    return { sourceId: this.sourceId, state, message, fields }
  }

  status(): AlarmStatus {
    const { rule, current, episode } = this
    return {
      rule,
      watch: !rule.enabled ? 'off' : current ? this.watch.phase : 'absent',
      readingId: current?.readingId ?? null,
      valueText: current?.reading ? readingText(current.reading) : NO_VALUE,
      episode,
      missed: this.missed,
    }
  }

  private noteWorst(reading: LiveValueState['reading']): void {
    const { episode, worst } = this
    if (!episode?.active || episode.condition === 'lost' || !reading || !worst) return
    if (episode.condition === 'high' ? reading.value > worst.value : reading.value < worst.value) this.worst = reading
  }

  private end(why: string, isRecovery: boolean): void {
    const { episode } = this
    if (!episode?.active) return
    this.emit(this.event('cleared', `${this.rule.label}: ${episode.condition} alarm ended, ${why}`))
    // An unacknowledged episode stays visible, so that it is not missed.
    const worst =
      this.worst && this.worst.text === undefined && episode.condition !== 'lost' ? readingText(this.worst) : undefined
    const ending = { atMs: episode.condition === 'lost' ? Date.now() : this.valueSeenAtMs, isRecovery }
    this.episode = episode.acknowledged ? null : { ...episode, active: false, worst, ending }
  }

  private describe(condition: AlarmCondition, { reading, reason }: LiveValueState): string {
    const { label, unit, limits } = this.rule
    if (condition === 'lost' || !reading) return `${label}: signal lost (${reason})`
    if (reading.text !== undefined) return `${label}: ${reading.text}`
    return `${label} ${condition}: ${readingText(reading)}, limit ${withUnit(limits[condition], unit)}`
  }
}
