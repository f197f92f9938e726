import type { ChannelSpec } from '../../model/channel'
import { MAX_CODE, millivoltsPerCode, OHMS_PER_CODE, ZERO_CODE } from './packet'

/** `gains` are all that the channel has had. With several, no single step fits its samples. */
export function ecgChannel(name: string, gains: readonly number[]): ChannelSpec {
  const step = millivoltsPerCode(Math.min(...gains))
  return {
    name,
    unit: 'mV',
    role: 'ecg',
    range: [-ZERO_CODE * step, (ZERO_CODE - 1) * step],
    quantisation: gains.length === 1 ? { gain: step, offset: 0 } : undefined,
  }
}

export const respChannel = (name: string): ChannelSpec => ({
  name,
  unit: 'ohm',
  role: 'resp',
  range: [0, MAX_CODE * OHMS_PER_CODE],
  quantisation: { gain: OHMS_PER_CODE, offset: ZERO_CODE * OHMS_PER_CODE },
})
