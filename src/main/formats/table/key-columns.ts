import type { TableCorrections } from '@shared/api/table'
import { roleFromName } from '@shared/model/channel'
import { UserError } from '@shared/util/errors'
import {
  type ColumnSample,
  holdsEpochs,
  isCounter,
  isIndex,
  isPlainlyClock,
  isRamp,
  isSecondClock,
  isTime,
  keepsStep,
} from './time-column'

/** The columns that place the rows, by their index; -1 for none. None of them is a signal. */
export interface KeyColumns {
  readonly time: number
  readonly counter: number
  /** Further times, and further numberings. */
  readonly clocks: readonly number[]
  readonly indexes: readonly number[]
  /** The time or the counter was chosen for its shape alone. */
  readonly byShape: boolean
  /** A column with no name that was taken as a further time, for its shape alone. */
  readonly guessedClock: number
}

function givenColumn(wanted: string | number, names: readonly string[]): number {
  const at =
    typeof wanted === 'number' ? wanted - 1 : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase())
  if (wanted === 'none' || names[at] !== undefined) return at
  throw new UserError(
    `There is no column "${wanted}" to take the time from. Give none, or a number from 1 to ${names.length}.`,
  )
}

/** A rising column with no known heading. If many columns rise, they are signals. */
function rampColumn(samples: readonly ColumnSample[], taken: readonly number[]): number {
  const ramps = samples.filter((sample, at) => !taken.includes(at) && isRamp(sample, at === 0))
  const [ramp] = ramps
  if (!ramp || ramps.length > 2) return -1
  const unexplained =
    ramp === samples[0] && ramp.unit === '' && roleFromName(ramp.name) === 'none' && ramp.values[0] < 1
  return ramp.name === '' || unexplained ? samples.indexOf(ramp) : -1
}

export function keyColumns(samples: readonly ColumnSample[], given: TableCorrections, rate: number | null): KeyColumns {
  const where = (test: (sample: ColumnSample, at: number) => boolean): number[] =>
    samples.flatMap((sample, at) => (sample.values.length > 0 && test(sample, at) ? [at] : []))
  const filled = where(() => true)
  // This program's own exports have channels after the time, and those may climb.
  const exported = samples[0]?.name === 'time_s' && given.time === undefined
  const fixed = { counter: -1, clocks: [], indexes: [], byShape: false, guessedClock: -1 }
  if (filled.length < 2 && given.time === undefined) return { ...fixed, time: -1 }

  const ramps = where((sample) => !sample.name && !sample.clock && !holdsEpochs(sample) && isRamp(sample, false))
  const crowded = ramps.length > 2
  const counters = where(
    (sample, at) => (sample.name !== '' || (at === 0 && !crowded)) && isCounter(sample, at === 0 && rate !== null),
  )
  const indexes = filled.length < 2 ? [] : where((sample, at) => counters.includes(at) || isIndex(sample))
  const times = [
    // A device's own count of time is better than the computer's clock.
    ...where((sample) => !sample.clock && isTime(sample)),
    ...where((sample, at) => at === filled[0] && !indexes.includes(at) && keepsStep(sample, rate)),
    ...where(holdsEpochs),
    ...where(isTime),
  ]
  const around = (time: number): KeyColumns => {
    const others = indexes.filter((at) => at !== time && (given.time === undefined || samples[at].name !== ''))
    const counter = counters.find((at) => others.includes(at)) ?? -1
    const clocks = time < 0 ? [] : where((sample, at) => at !== time && isSecondClock(sample, samples[time]))
    return { ...fixed, time, counter, clocks, indexes: others.filter((at) => at !== counter) }
  }
  const names = samples.map(({ name }, at) => name || `ch${at + 1}`)
  if (given.time !== undefined) return around(givenColumn(given.time, names))
  if (exported && (times.includes(0) || !filled.includes(0))) {
    const time = times.includes(0) ? 0 : -1
    return {
      ...fixed,
      time,
      indexes: where(isIndex),
      clocks: where((sample, at) => time === 0 && at > 0 && isPlainlyClock(sample)),
    }
  }
  if (times.length > 0) {
    const keys = around(times[0])
    const guessedClock = !crowded && ramps[0] === 0 && ![...times, ...indexes].includes(0) && filled.length > 2 ? 0 : -1
    return { ...keys, guessedClock, clocks: guessedClock < 0 ? keys.clocks : [guessedClock, ...keys.clocks] }
  }
  const keys = around(crowded || filled.length - indexes.length < 2 ? -1 : rampColumn(samples, indexes))
  return { ...keys, byShape: keys.time >= 0 || (samples[keys.counter]?.name === '' && rate === null) }
}
