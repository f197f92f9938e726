import { computed } from 'vue'
import { NO_RATE_WARNING } from '@shared/api/files'
import { formatClock, formatDuration, plural } from '@shared/util/format'
import { channels, file, session } from '../state/session'

/** The file has no rate and no times. The axis then counts samples, and must not be labelled in seconds. */
export const countsSamples = computed(
  () =>
    // Timed samples have no rate either if a pause follows each, as from a sensor that hangs up after measuring.
    session.value?.warnings.includes(NO_RATE_WARNING) === true &&
    channels.value.some(({ sampleRate, samples }) => sampleRate === null && samples > 1),
)

export const formatPosition = (position: number, decimals: number): string =>
  countsSamples.value ? `sample ${Math.round(position)}` : formatClock(position, decimals)

/** The decimals of a clock that runs to `length`. An oscilloscope's capture may last only milliseconds. */
export const clockDecimals = (length: number): number =>
  file.value && length > 0 && length < 0.1 ? Math.min(9, 1 - Math.floor(Math.log10(length))) : 1

export const formatSpan = (span: number): string =>
  countsSamples.value ? plural(Math.round(span), 'sample') : formatDuration(span)
