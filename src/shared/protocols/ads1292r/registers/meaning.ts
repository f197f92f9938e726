import { formatNumber, withUnit } from '../../../util/format'
import { GAINS, MUX, RATES } from './description'
import { datasheetNoise, type Noise } from './noise'
import { fieldOf, type KnownValues, meaningOf } from './values'

export const CHANNELS = [1, 2] as const
export type ChannelNumber = (typeof CHANNELS)[number]

export const FULL_SCALE_CODE = 2 ** 23 - 1
export const LOW_REFERENCE_VOLTS = 2.42
const HIGH_REFERENCE_VOLTS = 4.033
/** The -3 dB point of the decimation filter, as a share of the data rate. */
export const BANDWIDTH_SHARE = 0.262
/** Nominally 1 Hz; a real chip has a period of exactly 512 samples at 500 SPS. */
export const TEST_SIGNAL_HZ = 500 / 512

export const millivoltsPerCount = (referenceVolts: number, gain: number): number =>
  (1000 * referenceVolts) / (gain * FULL_SCALE_CODE)

/** The test signal swings this far to each side. */
export const testSignalMillivolts = (referenceVolts: number): number => (1000 * referenceVolts) / 2400

/** The response of the third-order sinc filter. */
export function filterGain(frequency: number, rate: number): number {
  const angle = (Math.PI * frequency) / rate
  return angle === 0 ? 1 : Math.abs(Math.sin(angle) / angle) ** 3
}

export const rateOf = (values: KnownValues): number | null => RATES[fieldOf(values, 'DR')] ?? null
export const gainOf = (values: KnownValues, channel: ChannelNumber): (typeof GAINS)[number] | null =>
  GAINS[fieldOf(values, `GAIN${channel}`)] ?? null
export const isRespirationOn = (values: KnownValues): boolean => fieldOf(values, 'RESP_DEMOD_EN1') === 1

/** In volts. `external` stands where the internal reference is off. */
export function referenceOf<External extends number | null>(
  values: KnownValues,
  external: External,
): number | External {
  if (fieldOf(values, 'PDB_REFBUF') !== 1) return external
  return fieldOf(values, 'VREF_4V') === 1 ? HIGH_REFERENCE_VOLTS : LOW_REFERENCE_VOLTS
}

/** Whether the noise table for 4.033 V is the nearer one. */
export const isHighReference = (volts: number): boolean => volts > (LOW_REFERENCE_VOLTS + HIGH_REFERENCE_VOLTS) / 2

export interface ChannelMeaning {
  readonly channel: ChannelNumber
  readonly input: string
  readonly gain: number | null
  readonly microvoltsPerCount: number | null
  /** To each side of zero. */
  readonly rangeMillivolts: number | null
  readonly noiseMicrovolts: Noise | null
}

export interface Meaning {
  readonly sampleRate: number | null
  readonly bandwidth: number | null
  readonly referenceVolts: number | null
  readonly channels: readonly ChannelMeaning[]
}

function inputOf(values: KnownValues, channel: ChannelNumber): string {
  if (fieldOf(values, `PD${channel}`) === 1) return 'off'
  const breathing = channel === 1 && isRespirationOn(values) && fieldOf(values, 'MUX1') === MUX.electrodes
  return breathing ? 'respiration' : meaningOf(values, `MUX${channel}`)
}

/** The quantities that follow from the settings. Any that depends on an unknown register or reference is null. */
export function meaningOfSettings(values: KnownValues, externalVolts: number | null = null): Meaning {
  const sampleRate = rateOf(values)
  const referenceVolts = referenceOf(
    values,
    fieldOf(values, 'PDB_REFBUF') === 0 && externalVolts ? externalVolts : null,
  )
  const channels = CHANNELS.filter((channel) => fieldOf(values, `PD${channel}`) >= 0).map((channel) => {
    const input = inputOf(values, channel)
    const gain = input === 'off' ? null : gainOf(values, channel)
    const step = gain && referenceVolts && millivoltsPerCount(referenceVolts, gain)
    return {
      channel,
      input,
      gain,
      microvoltsPerCount: step && 1000 * step,
      rangeMillivolts: step && step * FULL_SCALE_CODE,
      noiseMicrovolts:
        sampleRate && gain ? datasheetNoise(sampleRate, gain, isHighReference(referenceVolts ?? 0)) : null,
    }
  })
  return {
    sampleRate,
    bandwidth: sampleRate && Number((BANDWIDTH_SHARE * sampleRate).toFixed(2)),
    referenceVolts,
    channels,
  }
}

/** The meaning as text: a label, then a cell for the chip or one for each channel. */
export function meaningRows({ sampleRate, bandwidth, referenceVolts, channels }: Meaning): string[][] {
  const row = (label: string, cell: (channel: ChannelMeaning) => string): string[] => [label, ...channels.map(cell)]
  const perChannel = [
    row('Input', ({ channel, input }) => `${channel}: ${input}`),
    row('Gain', ({ gain }) => formatNumber(gain)),
    row('µV per count', ({ microvoltsPerCount }) => formatNumber(microvoltsPerCount, 4)),
    row('Range', ({ rangeMillivolts }) => (rangeMillivolts ? '±' : '') + withUnit(rangeMillivolts, 'mV', 4)),
    row('Noise, RMS', ({ noiseMicrovolts }) => withUnit(noiseMicrovolts?.rms ?? null, 'µV')),
    row('Noise, p-p', ({ noiseMicrovolts }) => withUnit(noiseMicrovolts?.peakToPeak ?? null, 'µV')),
  ]
  return [
    ['Data rate', withUnit(sampleRate, 'SPS')],
    ['Bandwidth', withUnit(bandwidth, 'Hz (−3 dB)')],
    ['Reference', referenceVolts === null ? 'not known' : withUnit(referenceVolts, 'V')],
    ...(channels.length > 0 ? perChannel : []),
  ]
}

/** False with a reserved code for the rate or a gain, which leaves samples without a time or a scale. */
export const hasScale = (values: KnownValues): boolean =>
  rateOf(values) !== null && CHANNELS.every((channel) => gainOf(values, channel) !== null)
