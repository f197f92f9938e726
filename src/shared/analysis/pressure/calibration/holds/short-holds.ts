import { shortfallAt } from './damping'
import { endOf, type Plateau, plateausOf, REAL_STAY, windowOf } from './plateaus'
import { type Follower, MAX_UNSETTLED } from './sensor-reading'
import type { Signal } from './trace'

/** A stay of the sensors at one pressure, which a damped gauge has not reached. */
export interface ShortHold {
  /** Where the gauge was heading. */
  readonly reference: number
  readonly direction: 'up' | 'down'
  readonly plateau: Plateau
  /** The sensors are still there. */
  readonly isOpen: boolean
}

/** They are told by the quietest sensor. `judged` are the gauge's plateaus that have an outcome of their own. */
export function shortHoldsOf(gauge: Signal, sensors: readonly Follower[], judged: readonly Plateau[]): ShortHold[] {
  const noiseOf = ({ signal, response }: Follower): number => signal.slack * Math.abs(response?.scale ?? 0)
  const witness = sensors
    .filter(({ response }) => response?.damping)
    .sort((one, other) => noiseOf(one) - noiseOf(other))
    .at(0)
  if (!witness?.response) return []
  const { signal, response } = witness
  const { lag, scale } = response
  return plateausOf(signal, scale).flatMap((plateau) => {
    const end = endOf(plateau)
    const isOpen = end + Math.max(0, lag) + windowOf(gauge) > gauge.filled[gauge.filled.length - 1]
    const behind = (bin: number): number => -shortfallAt(response, bin) * scale
    const reference = gauge.near(Math.min(end + lag, gauge.filled[gauge.filled.length - 1])) + behind(end)
    const direction = behind(end - REAL_STAY) > 0 ? 'up' : 'down'
    const isShort =
      (isOpen || end - plateau.start >= REAL_STAY) &&
      Math.abs(behind(end - REAL_STAY)) > MAX_UNSETTLED / 2 &&
      !judged.some((own) => own.ends[0] <= end + lag + windowOf(gauge) && endOf(own) >= plateau.ends[0] + lag)
    return isShort && !Number.isNaN(reference) ? [{ reference, direction, plateau, isOpen } as const] : []
  })
}
