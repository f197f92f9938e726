import { z } from 'zod'
import { type Part, PARTS, RATES, REGISTERS } from '@shared/protocols/ads1292r/registers/description'
import { hasScale, LOW_REFERENCE_VOLTS } from '@shared/protocols/ads1292r/registers/meaning'
import { asWritten, PRESET_IDS, PRESETS, presetValues } from '@shared/protocols/ads1292r/registers/presets'
import { type RegisterValues, withFields } from '@shared/protocols/ads1292r/registers/values'
import { parseHex } from '@shared/util/bytes'
import { generatorControls } from '../test-signals'

const ALL_REGISTERS = new RegExp(`^((0x)?[0-9a-f]{2}[ ,]*){${REGISTERS.length}}$`, 'i')

export const settings = z.object({
  preset: z
    .enum(PRESET_IDS)
    .nullable()
    .default(null)
    .meta({
      title: 'Preset',
      description: 'Automatic is what the editor last wrote, else ECG and respiration.',
      labels: Object.fromEntries(PRESET_IDS.map((id) => [id, PRESETS[id].title])),
    }),
  /** In hex, from address 0x00. */
  registers: z
    .string()
    .regex(ALL_REGISTERS, { error: 'must be 12 bytes in hex, from address 0x00', abort: true })
    .refine((text) => hasScale([...parseHex(text)]), 'code 7 is no data rate and no gain')
    .nullable()
    .default(null),
  rate: z.literal(RATES).nullable().default(null).meta({ title: 'Sample rate', unit: 'Hz' }),
  externalReference: z
    .number()
    .min(1)
    .max(5.25)
    .default(LOW_REFERENCE_VOLTS)
    .meta({ title: 'External reference', unit: 'V', description: 'The scale while the internal one is off.' }),
  streaming: z.boolean().default(true).meta({ title: 'Streaming' }),
})
export type Settings = z.infer<typeof settings>

/** What the settings ask the chip to hold. */
export function wantedRegisters({ preset, registers, rate }: Settings, part: Part | null = null): RegisterValues {
  const values =
    preset === null && registers !== null ? [...parseHex(registers)] : presetValues(preset ?? 'ecg-resp', part)
  return asWritten(rate === null ? values : withFields(values, { DR: RATES.indexOf(rate) }))
}

export const controls = z.object({
  part: z.enum(PARTS).default('ADS1292R').meta({ title: 'Part' }),
  ...generatorControls,
  heartRate: z.number().min(20).max(250).default(72).meta({ title: 'Heart rate', unit: '/min' }),
  noise: z.number().min(0).max(1000).default(1).meta({ title: 'Noise', unit: '× datasheet' }),
  gainError: z.number().min(-50).max(50).default(0).meta({ title: 'Gain error', unit: '%' }),
  electrodeOff: z.boolean().default(false).meta({ title: 'Electrode off (IN2P)' }),
})
export type Controls = z.infer<typeof controls>
