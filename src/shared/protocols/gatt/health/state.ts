import { stateKey, type StateKey } from '../../decoder'
import type { HealthFinding } from './findings'

export interface HealthPort {
  /** Names the characteristic within its source: the UUID, with `#2` and so on where a UUID repeats. */
  readonly port: string
  readonly uuid: string
}

export interface HealthReadout {
  /** The same in either unit. */
  readonly name: string
  readonly quantity: string
  readonly label: string
  /** The channel that has its value. */
  readonly channel: string
  readonly decimals: number
  /** Why the last sample is blank. */
  readonly reason?: string
}

export interface LatestHealthValue {
  readonly hex: string
  readonly readouts: readonly HealthReadout[]
  /** Left out until the sensor has said that it can tell. */
  readonly contact?: boolean | null
}

/** The newest of the findings that have the same code and field, and their number. */
export type CountedFinding = HealthFinding & { readonly count: number }

/** The health characteristics that have sent a value. */
export const healthPortsState = stateKey<HealthPort[]>('health.ports')
export const latestHealthState = (port: string): StateKey<LatestHealthValue> => stateKey(`health.latest.${port}`)
export const healthFindingsState = (port: string): StateKey<CountedFinding[]> => stateKey(`health.findings.${port}`)
