import { computed } from 'vue'
import { MIN_SPAN_SECONDS } from '@shared/api/plot'
import { firstSpan } from '@shared/model/first-span'
import { clamp } from '@shared/util/clamp'
import { channels, file, session } from '../state/session'
import { countsSamples } from './axis'

const UNTIMED_SAMPLES = 2000
const MOST_LEADS = 18
// By then a board has named its channels, and the rate of samples timed by their arrival is roughly known.
const SETTLED = { seconds: 3, samples: 5 }

export const suitableSpan = computed(() => {
  const { start = 0, end = 0 } = session.value ?? {}
  if (countsSamples.value) return clamp(end - start, 1, UNTIMED_SAMPLES)
  return Math.max(MIN_SPAN_SECONDS, firstSpan(channels.value, file.value ? end - start : undefined))
})

/** While this holds, a better span may still turn up. */
export const boardIsNew = computed(
  () =>
    !file.value &&
    !channels.value.some(
      ({ samples, sampleRate }) =>
        sampleRate !== null && samples > Math.max(SETTLED.samples, SETTLED.seconds * sampleRate),
    ),
)

/** The right edge for a session that has just come up: a file's start, unless it has a place of its own. */
export function firstEnd(span: number): number | null {
  if (!session.value || !file.value || file.value.playing || channels.value.length === 0) return null
  const { start, end, position } = session.value
  const { firstSampleTime } = file.value
  const opening = Math.min(end, (firstSampleTime - start > span / 2 ? firstSampleTime : start) + span)
  return Math.max(start + span, position < end ? position : opening)
}

const leads = computed(() => channels.value.filter(({ role }) => role === 'ecg').slice(0, MOST_LEADS))

/** The leads of an ECG are read together, so all are shown at first. */
export const isLead = (channelId: string): boolean => leads.value.some(({ id }) => id === channelId)
