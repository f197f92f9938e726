import type { Reading } from '@shared/model/reading'
import { tableState } from '@shared/protocols/gatt/decoder'
import { HEALTH_PROFILES } from '@shared/protocols/gatt/health/profiles'
import { type HealthPort, healthPortsState, latestHealthState } from '@shared/protocols/gatt/health/state'
import { characteristicsOf } from '@shared/protocols/gatt/profile'
import { formatDuration } from '@shared/util/format'
import type { Channel } from '../../recording/channel'
import type { Source } from '../../recording/source'
import type { View } from '../../workbench/workbench'

/** How long a value stands. A sensor that has shown a slower rhythm gets three of its steps. */
const HOLD_SECONDS = { stream: 5, once: 600, change: Infinity } as const

function lastSample(channel: Channel, now: number, holdSeconds: number) {
  const count = channel.indexRange(now, now)[1]
  if (count === 0) return null
  const timeBack = (samples: number): number => channel.timeAt(count - samples)
  const age = channel.untimed ? 0 : Math.max(0, now - timeBack(1))
  const step = count > 2 ? Math.min(timeBack(1) - timeBack(2), timeBack(2) - timeBack(3)) : 0
  const limit = Math.max(holdSeconds, 3 * step)
  const stale = age > limit ? `Over ${formatDuration(Math.round(limit))} old` : undefined
  return { value: channel.read(count - 1, count)[0], age, stale }
}

function portReadings(source: Source, { port, uuid }: HealthPort, { session }: View, now: number): Reading[] {
  const latest = source.stateAt(latestHealthState(port), now)
  const pace = HEALTH_PROFILES.get(uuid)?.pace ?? 'stream'
  const sourceId = source.id
  return (latest?.readouts ?? []).flatMap(({ name, quantity, label, decimals, ...readout }) => {
    const channel = session.channels.find((one) => one.sourceId === sourceId && one.spec.name === readout.channel)
    const last = channel && lastSample(channel, now, HOLD_SECONDS[pace])
    if (!last) return []
    const { value, age, stale } = last
    const twin = /#\d+$/.exec(name)?.[0] ?? ''
    const reason = stale ?? (Number.isNaN(value) ? (readout.reason ?? 'No value') : undefined)
    const reading: Reading = {
      id: `${sourceId}:${name}`,
      sourceId,
      quantity,
      label: `${label} ${twin}`.trim(),
      unit: channel.unit,
      value: reason ? null : value,
      reason,
      decimals,
      age,
      oneOff: pace === 'once' && !channel.untimed,
    }
    if (latest?.contact === undefined) return [reading]
    const contact = stale ? null : latest.contact
    return [
      reading,
      {
        id: `${sourceId}:contact${twin}`,
        sourceId,
        quantity: 'contact',
        label: `Contact ${twin}`.trim(),
        unit: '',
        value: contact === null ? null : Number(contact),
        reason: contact === null ? (stale ?? 'Not sent') : undefined,
        text: contact === null ? undefined : contact ? 'Good' : 'Lost',
        decimals: 0,
        age,
      },
    ]
  })
}

/** What a source's health characteristics said last, at `now` on the session's axis. */
export function healthReadings(source: Source, view: View, now: number): Reading[] {
  const order = [...HEALTH_PROFILES.keys()]
  const table = source.stateAt(tableState, now)
  // A peripheral may come back with other services. What it sent before must not pass for theirs.
  const offered = table && characteristicsOf(table.services).map(({ port }) => port)
  const ports = (source.stateAt(healthPortsState, now) ?? [])
    .filter(({ port }) => offered?.includes(port) ?? true)
    .sort((one, other) => order.indexOf(one.uuid) - order.indexOf(other.uuid))
  const readings = ports.flatMap((port) => portReadings(source, port, view, now))
  if (readings.length === 0 || view.session.sources.size === 1) return readings
  // Beside a board that has a heart rate too, an alarm or a log's column must say whose value it is.
  const sensor = table?.name || source.description.label
  return readings.map((reading) => ({ ...reading, label: `${reading.label} (${sensor})` }))
}
