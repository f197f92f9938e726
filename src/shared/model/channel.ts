import { z } from 'zod'
import { MAX_STORED_FORMULA_LENGTH } from './formula'
import { CERTAIN_LEAD } from './ecg-leads'

export const ROLES = ['ecg', 'resp', 'ppg', 'pressure', 'none'] as const
export type Role = (typeof ROLES)[number]

/** A channel as its decoder or file declares it. */
export interface ChannelSpec {
  readonly name: string
  /** What an earlier release named it. The id keeps this, so that stored setups still apply. */
  readonly formerName?: string
  readonly unit: string
  readonly role?: Role
  /** The stated rate by which the decoder has placed the samples, of which a slow channel has only some. */
  readonly frameRate?: number
  /** The source gives no times: samples are drawn a second apart, and rate and duration are unknown. */
  readonly untimed?: boolean
  /** Left out of the plot until the user asks for it, as a battery level is. */
  readonly minor?: boolean
  /** The converter's limits, in `unit`. A signal that sits there is clipped. */
  readonly range?: readonly [low: number, high: number]
  /** For integer sources: value = code x gain + offset. Exports use it to keep every bit. */
  readonly quantisation?: { readonly gain: number; readonly offset: number }
}

/** What the user says about a channel. It applies on reading, so stored samples stay raw. */
export const channelSetup = z.object({
  name: z.string().min(1).max(80).optional(),
  unit: z.string().max(24).optional(),
  role: z.enum(ROLES).optional(),
  gain: z
    .number()
    .refine((gain) => gain !== 0, 'must not be 0')
    .optional(),
  offset: z.number().optional(),
  /** Takes the place of unit, gain and offset. `record` is the whole calibration, so that recordings include it. */
  calibration: z
    .object({ gain: z.number(), offset: z.number(), unit: z.string().max(24), record: z.json() })
    .optional(),
  /** Makes a computed channel. It is no entry of its own kind, which the first release would take for damage. */
  formula: z.string().max(MAX_STORED_FORMULA_LENGTH).optional(),
})
export type ChannelSetup = z.infer<typeof channelSetup>

export interface ChannelSummary {
  /** `sourceId/declared name`; renaming does not change it. */
  readonly id: string
  readonly sourceId: string
  readonly declaredName: string
  readonly name: string
  readonly unit: string
  readonly role: Role
  readonly minor?: boolean
  readonly setup: ChannelSetup
  /** Nominal where there is one, else from the samples' own times. */
  readonly sampleRate: number | null
  /** Samples per second of the computer's clock. Only while its link is open, and not for a slow channel. */
  readonly measuredRate: number | null
  /** Lost samples included. */
  readonly samples: number
  readonly lostSamples: number
  /** Why the time base cannot be trusted. No rate should be derived from such a channel. */
  readonly timeFault: string | null
}

export interface Statistics {
  readonly count: number
  readonly lost: number
  readonly min: number
  readonly max: number
  readonly mean: number
  readonly rms: number
  /** Standard deviation: the RMS about the mean. */
  readonly deviation: number
}

const ROLE_NAMES: readonly (readonly [Role, RegExp])[] = [
  ['ecg', /ecg|ekg/i],
  ['ecg', CERTAIN_LEAD],
  ['resp', /^resp(?!.*rate)|respiration$|breath(ing)?$|pneumo/i],
  ['ppg', /ppg|pleth|^ir$|^bvp$/i],
  ['pressure', /pressure|^cuff/i],
]

export function roleFromName(name: string): Role {
  return ROLE_NAMES.find(([, pattern]) => pattern.test(name))?.[0] ?? 'none'
}
