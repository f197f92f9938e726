import { leadsOffState } from '@shared/protocols/lead-state'
import type { Reading } from '@shared/model/reading'
import { rssiState, valueState } from '@shared/protocols/gatt/decoder'
import { STANDARD } from '@shared/protocols/gatt/profile'
import type { Source } from '../../recording/source'
import { sampleAge } from '../../workbench/sample-age'
import type { View } from '../../workbench/workbench'
import { lossPercent, streamOf } from './link-quality'

const LOSS_SECONDS = 10

/** Loss, contact, battery and RSSI of one WiER. */
export function wierReadings(source: Source, view: View): Reading[] {
  const { session, position, live } = view
  const channel = streamOf(session, source.id)
  const newest = channel ? channel.timeAt(Math.max(0, channel.indexAt(position) - 1)) : -Infinity
  const { age, stale } = channel ? sampleAge(channel, view) : { age: view.silence(source.id), stale: true }
  const streaming = channel !== undefined && !stale
  // While the stream is stopped the live position stands still, but battery and RSSI keep coming.
  const now = live ? Infinity : position
  const reading = (quantity: string, label: string, unit: string, value: number | null, reason: string): Reading => ({
    id: `${source.id}:${quantity}`,
    sourceId: source.id,
    quantity,
    label,
    unit,
    value,
    reason: value === null ? reason : undefined,
    decimals: 0,
    age: 0,
  })
  const loss = streaming ? lossPercent(channel, newest - LOSS_SECONDS, newest) : null
  const leadsOff = streaming ? source.stateAt(leadsOffState, now) : undefined
  const contact = leadsOff === undefined ? null : Number(!leadsOff)
  const battery = source.stateAt(valueState(STANDARD.battery), now)
  return [
    { ...reading('loss', `Loss, ${LOSS_SECONDS} s`, '%', loss, 'No packets'), age, decimals: 1 },
    {
      ...reading('contact', 'Contact', '', contact, 'No packets'),
      age,
      text: contact === null ? undefined : contact ? 'Good' : 'Lost',
    },
    reading('battery', 'Battery', '%', battery?.length === 2 ? parseInt(battery, 16) : null, 'Not reported'),
    { ...reading('rssi', 'RSSI', 'dBm', source.stateAt(rssiState, now) ?? null, 'Not measured'), minor: true },
  ]
}
