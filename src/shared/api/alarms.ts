import { z } from 'zod'
import { command, topic } from './contract'
import { valueKey } from './live-values'

export const MAX_ALARMS = 64
export const MAX_DELAY_SECONDS = 3600
export const MAX_MUTE_SECONDS = 3600

export const alarmLimits = z
  .object({
    low: z.number().nullable(),
    high: z.number().nullable(),
    /** Whether the value must be past a limit for sure, may be past it within its error, or counts as shown. */
    allowance: z.enum(['sure', 'possible', 'none']),
    hysteresis: z.number().min(0),
    delaySeconds: z.number().min(0).max(MAX_DELAY_SECONDS),
  })
  .refine(({ low, high }) => low === null || high === null || low < high, 'the low limit must be below the high one')
  .refine(
    ({ low, high, hysteresis }) => low === null || high === null || hysteresis < high - low,
    'the hysteresis must be less than the span between the limits',
  )
export type AlarmLimits = z.infer<typeof alarmLimits>

export const alarmRule = z.object({
  id: z.string(),
  key: valueKey,
  label: z.string(),
  unit: z.string(),
  origin: z.string(),
  enabled: z.boolean(),
  limits: alarmLimits,
})
export type AlarmRule = z.infer<typeof alarmRule>

const alarmCondition = z.enum(['low', 'high', 'lost'])
export type AlarmCondition = z.infer<typeof alarmCondition>

/** From when an alarm is raised until it has both ended and been acknowledged. */
export interface Episode {
  readonly condition: AlarmCondition
  readonly message: string
  readonly startedAtMs: number
  /** The value furthest past the limit, with its unit. */
  readonly worst?: string
  readonly ending?: { readonly atMs: number; readonly isRecovery: boolean }
  readonly active: boolean
  readonly acknowledged: boolean
}

export interface AlarmStatus {
  readonly rule: AlarmRule
  /** `absent`: its device is not connected. `pending`: the delay is running. */
  readonly watch: 'off' | 'absent' | 'starting' | 'normal' | 'pending' | 'raised'
  readonly readingId: string | null
  readonly valueText: string
  readonly episode: Episode | null
  /** Earlier episodes that ended unacknowledged: the latest of each other condition. */
  readonly missed: readonly Episode[]
}

export interface AlarmsStatus {
  readonly alarms: readonly AlarmStatus[]
  /** Whole seconds until the sound comes back; 0 when it is not muted. */
  readonly mutedSeconds: number
  readonly sounding: boolean
}

export const alarmsStatus = topic<AlarmsStatus>('alarms', { alarms: [], mutedSeconds: 0, sounding: false })

const id = z.string()
/** Gives the alarm's id. */
export const addAlarm = command('alarm.add', z.object({ key: valueKey, limits: alarmLimits })).returns<string>()
export const changeAlarm = command(
  'alarm.change',
  z.object({ id, limits: alarmLimits.optional(), enabled: z.boolean().optional() }),
).returns()
export const removeAlarm = command('alarm.remove', z.object({ id })).returns()
/** Without an id, all alarms; without a condition, all their episodes. */
export const acknowledgeAlarm = command(
  'alarm.acknowledge',
  z.object({ id: id.optional(), condition: alarmCondition.optional() }),
).returns()
/** 0 ends the mute. */
export const muteAlarms = command(
  'alarm.mute',
  z.object({ seconds: z.number().min(0).max(MAX_MUTE_SECONDS) }),
).returns()
