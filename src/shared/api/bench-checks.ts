import { z } from 'zod'
import type { Outcome } from '../analysis/bench-checks/result'
import type { Sine } from '../analysis/bench-checks/sine-fit'
import { command, topic } from './contract'

export const CHECK_TITLES = {
  test: 'Test signal',
  noise: 'Shorted-input noise',
  response: 'Frequency response',
} as const
export type CheckKind = keyof typeof CHECK_TITLES

/** The checks that each device allows. A WiER cannot short its inputs. */
export const CHECKS_BY_DEVICE: Readonly<Record<string, readonly CheckKind[] | undefined>> = {
  ads1292r: ['test', 'noise', 'response'],
  wier: ['test', 'response'],
}

export type CheckResult = Outcome & {
  readonly sampleRate: number
  /** The settings that it was measured with, in words. */
  readonly conditions: string
  /** Of the frequency response, in mV. */
  readonly points: readonly Sine[]
}

export interface SourceChecks {
  readonly running: { readonly kind: CheckKind; readonly progress: number; readonly hearing: Sine | null } | null
  readonly results: Partial<Record<CheckKind, CheckResult>>
}

/** By source. */
export const benchChecks = topic<Readonly<Record<string, SourceChecks | undefined>>>('checks', {})

const sourceId = z.string()
/** Answers when the check has ended: null if it was stopped before it had a result. */
export const runCheck = command(
  'checks.run',
  z.object({ sourceId, kind: z.enum(['test', 'noise', 'response']) }),
).returns<CheckResult | null>()
/** Cancels a check, or ends the frequency response. */
export const stopCheck = command('checks.stop', z.object({ sourceId })).returns()
export const dropResponsePoint = command('checks.dropPoint', z.object({ sourceId, frequency: z.number() })).returns()
