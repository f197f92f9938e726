import { z } from 'zod'
import { FITS } from '../../analysis/pressure/calibration/verification'
import { type Calibration, calibrationDetails, type LeakResult } from '../../model/calibration'
import { HIGHEST_PRESSURE, LOWEST_PRESSURE, PRESSURE_UNITS, USUAL_ERROR_LIMIT } from '../../model/pressure'
import { leakLimits, type Procedure } from '../../model/procedure'
import { command, topic } from '../contract'

/** Pressures are in mmHg throughout; `unit` is only what the window shows and takes. */
export const pressureLimits = z.object({
  unit: z.enum(PRESSURE_UNITS).default('mmHg'),
  errorLimit: z.number().positive().max(100).default(USUAL_ERROR_LIMIT),
  ...leakLimits.shape,
})
export type PressureLimits = z.infer<typeof pressureLimits>

/** The live signal, in mmHg where `calibrated`, else in its raw unit. */
export interface Gauge {
  readonly calibrated: boolean
  readonly value: number | null
  readonly noise: number | null
  /** Per second. */
  readonly drift: number | null
  /** Why no point can be taken now. Unless it is a `fault`, it clears by itself. */
  readonly problem: { readonly fault: boolean; readonly message: string } | null
}

/** The `reason` of a pressure reading whose calibration gives an implausible pressure. */
export const MISFIT = 'The calibration does not fit this signal'

export interface RunStatus {
  readonly step: 'zero' | 'span' | 'check'
  readonly verifyOnly: boolean
  readonly sensor: string
  /** The true pressure of the next point. */
  readonly reference: number
  readonly fit: (typeof FITS)[number]
  /** How many points were taken. */
  readonly points: number
  /** What saving would store. Null until there is a line. */
  readonly draft: Calibration | null
  readonly warnings: readonly string[]
  readonly procedure: Procedure | null
}

export type LeakStatus =
  | {
      readonly phase: 'settling' | 'measuring'
      readonly secondsLeft: number
      readonly seconds: number
      readonly rate: number | null
    }
  | { readonly phase: 'done'; readonly result: LeakResult }
  | { readonly phase: 'broken'; readonly reason: string }

export interface PressureStatus {
  readonly gauge: Gauge
  readonly run: RunStatus | null
  /** A run whose rig was disconnected, which this channel could continue. */
  readonly interrupted: { readonly sensor: string; readonly points: number } | null
  readonly leak: LeakStatus | null
}

export const limits = topic<PressureLimits>('pressure.limits', pressureLimits.parse({}))
export const setLimits = command('pressure.set-limits', pressureLimits).returns()

// These work on a channel of the live bench.
const channel = z.object({ channelId: z.string() })
export const serialNumber = z.string().trim().min(1, 'type the sensor’s serial number').max(200)

export const pressureStatus = command('pressure.status', channel).returns<PressureStatus>()
/**
 * With `verifyOnly`, checks the sensor's calibration and keeps its line. With `inBoard` too, the readings are taken as
 * the pressures that the board should give since it was sent that line. `procedure` names a saved one.
 */
export const startRun = command(
  'pressure.start-run',
  channel.extend({
    sensor: serialNumber,
    verifyOnly: z.boolean().default(false),
    inBoard: z.boolean().default(false),
    procedure: z.string().nullable().default(null),
  }),
).returns()
export const changeRun = command(
  'pressure.change-run',
  channel.extend({
    reference: z.number().min(LOWEST_PRESSURE).max(HIGHEST_PRESSURE).optional(),
    fit: z.enum(FITS).optional(),
    details: calibrationDetails.optional(),
  }),
).returns()
export const takePoint = command('pressure.take-point', channel).returns()
/** Removing the zero or the span goes back to that step. */
export const removePoint = command('pressure.remove-point', channel.extend({ index: z.int().min(0) })).returns()
export const cancelRun = command('pressure.cancel-run', channel).returns()
/** Goes on with the interrupted run on this channel, or drops its points. */
export const continueRun = command('pressure.continue-run', channel).returns()
export const discardInterruptedRun = command('pressure.discard-interrupted-run', z.object({})).returns()
/** Stores the calibration and applies it. */
export const saveRun = command('pressure.save-run', channel).returns<Calibration>()
export const rezero = command('pressure.rezero', channel).returns<Calibration>()
export const startLeakTest = command('pressure.start-leak-test', channel).returns()
export const stopLeakTest = command('pressure.stop-leak-test', channel).returns()
/** Puts the finished test on the certificate of the calibration in force. */
export const keepLeakTest = command('pressure.keep-leak-test', channel).returns()
