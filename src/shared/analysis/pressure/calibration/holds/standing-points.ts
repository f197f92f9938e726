import { endOf, type Plateau } from './plateaus'
import { type Follower, isReading, MISSES, type Readings, stillStands } from './sensor-reading'
import type { Signal } from './trace'

interface Announced {
  readonly plateau: Plateau
  readonly reference: number
  readonly readings: Readings
}

/** What a longer hold can show, and a reading from its first seconds cannot outweigh. */
const DISPROOFS: Readings = ['apart', 'clipped', 'beyond']

const overlap = (one: Plateau, other: Plateau): boolean => one.start < endOf(other) && other.start < endOf(one)

/** The points of a live run that were announced. They keep their figures, unless later samples disprove them. */
export class StandingPoints {
  /** Those that were disproved, and not taken again at the same hold. */
  withdrawn: { readonly plateau: Plateau; readonly reference: number; readonly reason: string }[] = []
  private announced: readonly Announced[] = []

  /** With those of announced points that a new estimate of the gauge's noise would lose. */
  among(plateaus: readonly Plateau[]): Plateau[] {
    const lost = this.announced.filter(({ plateau }) => !plateaus.some((one) => overlap(one, plateau)))
    return [...plateaus, ...lost.map(({ plateau }) => plateau)].sort((one, other) => one.start - other.start)
  }

  has(plateau: Plateau): boolean {
    return this.announced.some((one) => overlap(one.plateau, plateau))
  }

  /** The announced readings at a plateau, in place of the fresh ones. While the pressure moves, too little is known of that move to judge them anew. */
  readingsAt(
    plateau: Plateau,
    fresh: Readings,
    gauge: Signal,
    sensors: readonly Follower[],
    isMoving: boolean,
  ): Readings {
    const before = this.announced.find((one) => overlap(one.plateau, plateau))?.readings
    return fresh.map((reading, at) => {
      const known = before?.[at]
      const stands =
        known &&
        isReading(known) &&
        !DISPROOFS.includes(reading) &&
        (isMoving || stillStands(known, reading, gauge, sensors[at]))
      return stands ? known : reading
    })
  }

  announce(taken: readonly Announced[], skipped: readonly Announced[]): void {
    const isGone = ({ plateau }: { plateau: Plateau }): boolean => !taken.some((one) => overlap(one.plateau, plateau))
    // One that is in neither list was removed by the user.
    const gone = this.announced.filter(isGone).flatMap(({ plateau, reference }) => {
      const misses = skipped.find((one) => overlap(one.plateau, plateau))?.readings.filter((one) => !isReading(one))
      const miss = misses?.find((one) => one !== 'silent') ?? misses?.at(0)
      return typeof miss === 'string'
        ? [{ plateau, reference, reason: `No sensor has a reading there: ${MISSES[miss]}.` }]
        : []
    })
    this.withdrawn = [...this.withdrawn.filter(isGone), ...gone]
    this.announced = taken
  }
}
