import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import * as api from '@shared/api/alarms'
import { UserError } from '@shared/util/errors'
import { formatDuration } from '@shared/util/format'
import type { ControlEntry } from '../../recording/entry'
import { LiveBenchValues } from '../live-values/live-bench-values'
import type { Feature } from '../../workbench/workbench'
import { Alarm, type AlarmEvent } from './alarm'

const alarmsFile = z.object({ version: z.literal(1), alarms: z.array(api.alarmRule).max(api.MAX_ALARMS) })

function entryOf({ sourceId, state, message, fields }: AlarmEvent, time: number): ControlEntry {
  const severity = state === 'raised' ? 'warning' : undefined
  const event = { name: `alarm ${state}`, summary: message, fields: { state, message, ...fields } }
  return { kind: 'event', time, sourceId, severity, type: 'alarm', ...event }
}

export default ((workbench) => {
  const { live, clock } = workbench
  const store = workbench.store('alarms.json', alarmsFile, { version: 1, alarms: [] })
  const record = (event: AlarmEvent): void => {
    // An alarm can outlast the session in which it was raised.
    if (live.sources.has(event.sourceId)) live.submit(entryOf(event, live.now()))
  }
  const alarms = new Map(store.value.alarms.map((rule) => [rule.id, new Alarm(rule, record)]))
  let mutedUntil: number | null = null
  let { recorder } = live

  const save = (rules: api.AlarmRule[]): void => store.save({ version: 1, alarms: rules })

  function alarmById(id: string): Alarm {
    const alarm = alarms.get(id)
    if (!alarm) throw new UserError('That alarm has been removed.')
    return alarm
  }

  function rename(alarm: Alarm, label: string): void {
    alarm.rename(label)
    save([...alarms.values()].map(({ rule }) => rule))
  }

  function mute(seconds: number): void {
    if (seconds === 0 && mutedUntil === null) return
    mutedUntil = seconds > 0 ? clock.now() + seconds : null
    const sourceId = live.connected.at(0)?.id ?? ''
    const message = seconds > 0 ? `Alarm sound muted for ${formatDuration(seconds)}` : 'Alarm sound is on again'
    record({ sourceId, state: seconds > 0 ? 'muted' : 'unmuted', message, fields: { seconds } })
  }

  /** A recording that starts during an alarm would otherwise hold only its end. */
  function tellNewRecording(): void {
    if (recorder === live.recorder) return
    recorder = live.recorder
    for (const alarm of alarms.values())
      if (alarm.episode?.active) recorder?.write(entryOf(alarm.event('raised', alarm.episode.message), live.now()))
  }

  workbench.workProviders.push(() => {
    const armed = [...alarms.values()].filter((alarm) => alarm.armed)
    if (armed.length === 0) return null
    return armed.length === 1 ? `the alarm on ${armed[0].rule.label}` : `${armed.length} alarms`
  })

  workbench.onTick.add(() => {
    const now = clock.now()
    tellNewRecording()
    if (mutedUntil !== null && now >= mutedUntil) mute(0)
    const values = alarms.size > 0 ? new LiveBenchValues(workbench) : null
    const statuses = [...alarms.values()].map((alarm) => {
      const { key, unit, enabled } = alarm.rule
      const current = values?.find(key, unit) ?? null
      alarm.update(now, enabled ? current : null)
      if (current?.label && current.label !== alarm.rule.label) rename(alarm, current.label)
      return alarm.status()
    })
    workbench.api.publish(api.alarmsStatus, {
      alarms: statuses,
      mutedSeconds: mutedUntil === null ? 0 : Math.max(1, Math.round(mutedUntil - now)),
      sounding: mutedUntil === null && statuses.some(({ episode }) => episode?.active && !episode.acknowledged),
    })
  })

  workbench.api.handle(api.addAlarm, ({ key, limits }) => {
    if (alarms.size >= api.MAX_ALARMS) throw new UserError(`There can be at most ${api.MAX_ALARMS} alarms.`)
    const { origin, reading } = new LiveBenchValues(workbench).require(key)
    const rule = { id: randomUUID(), key, label: reading.label, unit: reading.unit, origin, enabled: true, limits }
    save([...store.value.alarms, rule])
    alarms.set(rule.id, new Alarm(rule, record))
    workbench.refresh()
    return rule.id
  })
  workbench.api.handle(api.changeAlarm, ({ id, limits, enabled }) => {
    const alarm = alarmById(id)
    const changed = { ...alarm.rule, limits: limits ?? alarm.rule.limits, enabled: enabled ?? alarm.rule.enabled }
    save(store.value.alarms.map((rule) => (rule.id === id ? changed : rule)))
    alarm.rule = changed
    workbench.refresh()
  })
  workbench.api.handle(api.removeAlarm, ({ id }) => {
    const alarm = alarmById(id)
    save(store.value.alarms.filter((rule) => rule.id !== id))
    alarm.update(clock.now(), null)
    alarms.delete(id)
    workbench.refresh()
  })
  workbench.api.handle(api.acknowledgeAlarm, ({ id, condition }) => {
    for (const alarm of id === undefined ? alarms.values() : [alarmById(id)]) alarm.acknowledge(condition)
    workbench.refresh()
  })
  workbench.api.handle(api.muteAlarms, ({ seconds }) => {
    mute(seconds)
    workbench.refresh()
  })
}) satisfies Feature
