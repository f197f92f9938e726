import { z } from 'zod'
import type { ChannelSetup } from './channel'
import { procedure } from './procedure'

export const MAX_POINTS = 1000

const text = z.string().max(200)
// Far beyond any converter, and small enough that sums of squares stay finite.
const value = z.number().min(-1e15).max(1e15)
// Other programs write a space for the T, and a zone with no colon.
const dateTime = text
  .transform((written) => written.replace(' ', 'T').replace(/([-+]\d\d)(\d\d)$/, '$1:$2'))
  .pipe(z.iso.datetime({ offset: true }))

export const calibrationPoint = z.object({
  reference: value,
  raw: value,
  /** The line was fitted to this point. The others check it. */
  fitted: z.boolean().default(true),
  /** How the reference was approached. */
  direction: z.enum(['up', 'down']).optional(),
  /** The standard deviation of the raw samples behind `raw`. */
  noise: value.nonnegative().optional(),
  /** The step of the raw readings. */
  resolution: value.nonnegative().optional(),
  /** The step of a reference that was read from a channel. */
  referenceResolution: value.nonnegative().optional(),
})
export type CalibrationPoint = z.infer<typeof calibrationPoint>

/** A pressure that was applied, and at which the sensor gave no reading. With a direction, only a point from that side makes up for it. */
const missedPoint = z.object({ reference: value, reason: text, direction: calibrationPoint.shape.direction })
export type MissedPoint = z.infer<typeof missedPoint>

/** What a certificate says beyond the measurements. */
export const calibrationDetails = z.object({
  number: text.default(''),
  item: text.default(''),
  operator: text.default(''),
  conditions: text.default(''),
  nextDue: text.default(''),
  referenceName: text.default(''),
  referenceSerial: text.default(''),
  referenceDue: text.default(''),
  /** Expanded (k = 2), in the calibration's unit. */
  referenceUncertainty: value.nonnegative().nullable().default(null),
  notes: z.string().max(2000).default(''),
  laboratory: text.optional(),
  customer: text.optional(),
  /** How the reference's own calibration is traced, such as by the number and the issuer of its certificate. */
  traceability: text.optional(),
  approver: text.optional(),
})
export type CalibrationDetails = z.infer<typeof calibrationDetails>

export const leakResult = z.object({
  start: value,
  end: value,
  seconds: z.number().positive(),
  /** The fall per minute, and its limit. */
  rate: value,
  limit: value,
})
export type LeakResult = z.infer<typeof leakResult>

const line = { gain: z.number().refine((gain) => gain !== 0, 'must not be 0'), offset: z.number() }

/** One calibration of one sensor, as stored, exported and carried in recordings: value = raw x gain + offset. */
export const calibration = z.object({
  version: z.literal(1),
  id: z.string().min(1).max(80),
  /** `pressure`, `glucose`, ... */
  quantity: z.string().max(40),
  /** The serial number, under which the history is kept. */
  sensor: text,
  createdAt: dateTime,
  /** `verification` checks the previous line and keeps it; `entered` is bare coefficients. */
  method: z.enum(['two-point', 'least-squares', 're-zero', 'verification', 'entered']),
  unit: z.string().max(24),
  rawUnit: z.string().max(24).default(''),
  ...line,
  points: z.array(calibrationPoint).max(MAX_POINTS).default([]),
  /** For `verification` and `re-zero`: the range of the line that is kept. Without it, the usual range is meant. */
  range: z.tuple([value, value]).readonly().optional(),
  /** The largest error that passes, in `unit`. */
  limit: value.positive().nullable().default(null),
  /** The line that was in force before, for the as-found results. */
  previous: z.object(line).nullable().default(null),
  leak: leakResult.nullable().default(null),
  details: calibrationDetails.prefault({}),
  /** The points came from a simulator. */
  simulated: z.boolean().default(false),
  /** The release that took the points. */
  software: text.optional(),
  /** Counts the changes to what the certificate says. Without it, this is revision 1. */
  revision: z.object({ number: z.int().positive(), at: dateTime }).optional(),
  /** The channel that gave the references, and the seconds by which it was behind the sensor. */
  gauge: z.object({ name: text, unit: text, lag: value }).optional(),
  /** What the points had to cover. */
  procedure: procedure.optional(),
  missed: z.array(missedPoint).max(MAX_POINTS).optional(),
  /** The commands that gave the line to a board. */
  sent: z.array(z.object({ at: dateTime, to: text, command: z.string().max(2000) })).optional(),
  /** The readings are those of a board that was sent this line, and should give pressures by itself. */
  inBoard: z.object(line).optional(),
})
export type Calibration = z.infer<typeof calibration>

/** What a new calibration needs; it is given its version, id and date. */
export type CalibrationDraft = Omit<z.input<typeof calibration>, 'version' | 'id' | 'createdAt'>

/** The calibration in force on a channel. */
export function calibrationIn(setup: ChannelSetup): Calibration | null {
  return (setup.calibration && calibration.safeParse(setup.calibration.record).data) ?? null
}

export const leakPasses = ({ rate, limit }: LeakResult): boolean => rate <= limit

/** The setup with this calibration in force, or with none. */
export function withCalibration(setup: ChannelSetup, record: Calibration | null): ChannelSetup {
  const { calibration: _replaced, ...rest } = setup
  if (!record) return rest
  const { gain, offset, unit, quantity } = record
  const role = quantity === 'pressure' ? { role: 'pressure' as const } : {}
  return {
    ...rest,
    ...role,
    calibration: { gain, offset, unit, record: z.json().parse(JSON.parse(JSON.stringify(record))) },
  }
}
