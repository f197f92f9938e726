import { type ChannelNoise, NOISE_SECONDS } from '@shared/api/ads1292r'
import type { Channel } from '../../recording/channel'
import { sampleAge } from '../../workbench/sample-age'
import type { View } from '../../workbench/workbench'

// The chip's filter and its reference settle after each start.
const SETTLING_SECONDS = 0.5
const MICROVOLTS_PER_MILLIVOLT = 1000
const RAIL_SHARE = 0.999

/** The bridge names its channels by number. A WiER has its ECG on the second, and gives the first in ohms. */
const inputOf = ({ spec }: Channel): 1 | 2 | null =>
  spec.unit !== 'mV' ? null : spec.name === 'ch1' ? 1 : /^(ch2$|ecg)/.test(spec.name) ? 2 : null

function noiseOf(channel: Channel, view: View): ChannelNoise['noise'] {
  const { count, stale } = sampleAge(channel, view)
  if (stale || count === 0) return 'no samples'
  const end = channel.timeAt(count - 1)
  // New registers start a new stretch, and a figure must not mix two settings.
  const settling = channel.indexAt(end - NOISE_SECONDS - SETTLING_SECONDS) - 1
  if (settling < 0 || channel.stretchOf(settling) !== channel.stretchOf(count - 1)) return 'settling'
  const statistics = channel.statistics(channel.indexAt(end - NOISE_SECONDS), count)
  if (!statistics || statistics.lost > statistics.count) return 'samples lost'

  // The figure is of the chip's input, whatever gain or unit the user has given the channel.
  const { gain, offset, spec } = channel
  const raw = [statistics.min, statistics.max].map((value) => (value - offset) / gain)
  const [low, high] = spec.range ?? [-Infinity, Infinity]
  if (raw.some((value) => value <= low * RAIL_SHARE || value >= high * RAIL_SHARE)) return 'clipped'
  if (raw[0] === raw[1]) return 'flat'
  const scale = MICROVOLTS_PER_MILLIVOLT / Math.abs(gain)
  return { rms: statistics.deviation * scale, peakToPeak: (statistics.max - statistics.min) * scale }
}

export const noiseOfSource = (view: View, sourceId: string): ChannelNoise[] =>
  view.session.channels.flatMap((channel) => {
    const input = channel.sourceId === sourceId && inputOf(channel)
    return input ? [{ channelId: channel.id, name: channel.name, input, noise: noiseOf(channel, view) }] : []
  })
