import { leadsOffState } from '@shared/protocols/lead-state'
import type { Reading } from '@shared/model/reading'
import { bridgeState } from '@shared/protocols/ads1292r/decoder'
import { sensedMask } from '@shared/protocols/ads1292r/lead-off'
import { samplingState } from '@shared/protocols/ads1292r/run'
import type { Source } from '../../recording/source'
import { STALE_SECONDS } from '../../workbench/sample-age'
import type { View } from '../../workbench/workbench'

function sensesContact(source: Source, time: number): boolean {
  const registers = source.stateAt(samplingState, time)
  return source.description.device === 'protocentral' || (registers !== undefined && sensedMask(registers) !== 0)
}

/** Electrode contact on the bridge and on ProtoCentral's boards, so that an alarm can watch it. */
export function contactReadings({ session, position, silence }: View): Reading[] {
  return [...session.sources.values()].flatMap((source) => {
    const off = source.stateAt(leadsOffState, position)
    if (off === undefined || !sensesContact(source, position)) return []
    const { id: sourceId } = source
    const stopped = silence(sourceId) > STALE_SECONDS || source.stateAt(bridgeState, position)?.streaming === false
    const state = stopped ? { value: null, reason: 'No samples' } : { value: Number(!off), text: off ? 'Lost' : 'Good' }
    const contact = { ...state, decimals: 0, age: silence(sourceId) }
    return [{ id: `${sourceId}:contact`, sourceId, quantity: 'contact', label: 'Contact', unit: '', ...contact }]
  })
}
