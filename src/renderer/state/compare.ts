import { computed } from 'vue'
import * as api from '@shared/api/compare'
import { call, useTopic } from '../host/workbench'
import { showError } from './errors'

// In hexadecimal. Two noisy traces fill the same band, so the upper one lets the other show through.
const OPACITY = '90'

export const reference = useTopic(api.reference)

/** Named so that they are told from their partners wherever they appear. */
export const referenceChannels = computed(() =>
  (reference.value?.channels ?? []).map((channel) => ({ ...channel, name: `Ref: ${channel.name}` })),
)
export const referenceById = computed(() => new Map(referenceChannels.value.map((channel) => [channel.id, channel])))

/** Changes whenever the reference has to be drawn and measured again. */
export const referenceLook = computed(() => {
  const { id, shift, channels } = reference.value ?? {}
  return JSON.stringify([
    id,
    shift,
    channels?.map(({ partnerId, filter, unit, samples }) => [partnerId, filter, unit, samples]),
  ])
})

export const referenceOf = (partnerId: string | undefined): api.ReferenceChannel | undefined =>
  referenceChannels.value.find((channel) => channel.partnerId === partnerId)

/** The colour in which a trace that fills its pixel columns is drawn. */
export const denseInk = (channelId: string, colour: string): string =>
  referenceById.value.has(channelId) ? colour + OPACITY : colour

export function moveReferenceBy(seconds: number): void {
  call(api.moveReference, { seconds }).catch(showError)
}
