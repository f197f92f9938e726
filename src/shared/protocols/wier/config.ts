import { z } from 'zod'

// Both in the order of their codes.
export const RATES = [125, 250, 500, 1000] as const
export const GAINS = [6, 1, 2, 3, 4, 8, 12] as const

const LEAD_OFF_BIT = 0x20
const TEST_BIT = 0x40
const STREAMING_BIT = 0x80

const labelled = (values: readonly number[], unit: string): Record<number, string> =>
  Object.fromEntries(values.map((value) => [value, `${value} ${unit}`]))

const fields = z.object({
  rate: z
    .literal(RATES)
    .default(500)
    .meta({ title: 'Sample rate', labels: labelled(RATES, 'Hz') }),
  gain: z.literal([1, 2, 3, 4, 6, 8, 12]).default(6).meta({ title: 'Gain', description: 'Of both channels.' }),
  leadOffCurrent: z
    .literal([6, 22])
    .default(6)
    .meta({ title: 'Lead-off current', labels: labelled([6, 22], 'nA'), description: 'The firmware ignores it.' }),
  test: z.boolean().default(false).meta({ title: 'Test signal (±1 mV, 1 Hz)' }),
  streaming: z.boolean().default(true).meta({ title: 'Streaming' }),
})

/** The fields of the configuration byte. */
export type WierConfig = z.infer<typeof fields>

const GAIN_BITS = 0x1c

/** Gain code 7 selects no gain. The firmware applies the rest of such a byte, so it is read, but never sent. */
export const lacksGain = (byte: number): boolean => (byte & GAIN_BITS) === GAIN_BITS

export const GAIN_ASSUMED =
  'Gain code 7 in the WiER’s configuration selects no gain. Its rate and streaming apply, and gain 6 is assumed: the ECG’s scale may be wrong.'

export function decodeConfig(byte: number): WierConfig {
  return {
    rate: RATES[byte & 3],
    gain: GAINS.at((byte & GAIN_BITS) >> 2) ?? 6,
    leadOffCurrent: byte & LEAD_OFF_BIT ? 22 : 6,
    test: (byte & TEST_BIT) !== 0,
    streaming: (byte & STREAMING_BIT) !== 0,
  }
}

export function encodeConfig({ rate, gain, leadOffCurrent, test, streaming }: WierConfig): number {
  const flags = (leadOffCurrent === 22 ? LEAD_OFF_BIT : 0) | (test ? TEST_BIT : 0) | (streaming ? STREAMING_BIT : 0)
  return RATES.indexOf(rate) | (GAINS.indexOf(gain) << 2) | flags
}

export const DEFAULT_CONFIG: WierConfig = { rate: 500, gain: 6, leadOffCurrent: 6, test: false, streaming: true }

export function describeConfig({ rate, gain, leadOffCurrent, test, streaming }: WierConfig): string {
  return `${streaming ? 'Start' : 'Stop'}: ${rate} samples/s, gain ${gain}, lead-off ${leadOffCurrent} nA${test ? ', test signal' : ''}`
}

/** `config`, a whole byte, is another way to give the fields: it replaces them and is not kept. */
export const wierSettings = fields
  .extend({
    config: z
      .int()
      .min(0)
      .max(255)
      .refine((byte) => !lacksGain(byte), 'bits 4:2 hold gain code 7, which selects no gain')
      .optional(),
  })
  .overwrite(({ config, ...given }) => (config === undefined || lacksGain(config) ? given : decodeConfig(config)))
