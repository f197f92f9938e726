import { z } from 'zod'
import { FITS } from '../../analysis/pressure/calibration/verification'
import { type CalibrationDetails, calibrationDetails } from '../../model/calibration'
import { GAUGE_UNIT_NAMES, HIGHEST_PRESSURE, LOWEST_PRESSURE } from '../../model/pressure'
import type { Procedure } from '../../model/procedure'
import type { SensorOutcome } from '../../reports/pressure/summary'
import { command } from '../contract'
import { serialNumber } from './gauge'

export const MAX_SENSORS = 32

/** `verify` keeps each sensor's line. `board` checks the pressures of boards that were sent theirs. */
export const PURPOSES = ['calibrate', 'verify', 'board'] as const

export const manifoldPlan = z.object({
  /** Null where the user types each pressure. `unit` is for a channel that has none. */
  reference: z.object({ channelId: z.string(), unit: z.enum(GAUGE_UNIT_NAMES).optional() }).nullable(),
  sensors: z
    .array(z.object({ channelId: z.string(), serial: serialNumber }))
    .min(1, 'choose a sensor')
    .max(MAX_SENSORS),
  /** The name of a saved one. */
  procedure: z.string().nullable().default(null),
  purpose: z.enum(PURPOSES).default('calibrate'),
})
export type ManifoldPlan = z.infer<typeof manifoldPlan>

export interface ManifoldPoint {
  /** Names it for `removeManifoldPoint`. */
  readonly key: number
  readonly reference: number
  readonly direction: 'up' | 'down'
}

export interface ManifoldStatus {
  readonly plan: ManifoldPlan
  readonly procedure: Procedure | null
  /** The file that the points come from. Null on the live bench. */
  readonly file: string | null
  readonly saved: boolean
  /** The points are held as they are shown, while the user fills in the details. */
  readonly saving: boolean
  /** False for a recording in which a board was sent coefficients. */
  readonly applies: boolean
  readonly fit: (typeof FITS)[number]
  readonly limit: number
  readonly details: CalibrationDetails
  /** What the gauge shows now, in mmHg, and the seconds by which it is behind the sensors. */
  readonly pressure: number | null
  readonly lag: number | null
  /** What is happening, or is in the way. Null unless points are being taken. */
  readonly advice: { readonly tone: 'good' | 'warning' | 'danger'; readonly text: string } | null
  readonly points: readonly ManifoldPoint[]
  readonly leakDone: boolean
  /** The procedure asks for nothing more. */
  readonly complete: boolean
  readonly sensors: readonly (SensorOutcome & { readonly channelId: string })[]
  readonly warnings: readonly string[]
}

const none = z.object({})

/** There is one run at a time, on the session that is shown when it starts. A file is read at once. */
export const startManifold = command('pressure.start-manifold', manifoldPlan).returns()
export const manifoldStatus = command('pressure.manifold-status', none).returns<ManifoldStatus | null>()
/** A procedure's own limit cannot be changed. */
export const changeManifold = command(
  'pressure.change-manifold',
  z.object({
    fit: z.enum(FITS).optional(),
    details: calibrationDetails.optional(),
    saving: z.boolean().optional(),
    limit: z.number().positive().max(100).optional(),
  }),
).returns()
/** In a run with no reference channel. Unless `sure`, a pressure far from what the sensors show gives a `doubt` and no point. */
export const confirmManifoldPoint = command(
  'pressure.confirm-manifold-point',
  z.object({ reference: z.number().min(LOWEST_PRESSURE).max(HIGHEST_PRESSURE), sure: z.boolean().default(false) }),
).returns<{ doubt: string | null }>()
export const removeManifoldPoint = command('pressure.remove-manifold-point', z.object({ key: z.int() })).returns()
/** Stores the calibration of each sensor that has one, and applies it. The summary stays until the run is closed. */
export const saveManifold = command('pressure.save-manifold', none).returns()
export const closeManifold = command('pressure.close-manifold', none).returns()
