import { CuffCurveBuilder } from '@shared/analysis/pressure/oscillometry/cuff-curve'
import { CycleFinder } from '@shared/analysis/pressure/oscillometry/cycles'
import { measureCycle } from '@shared/analysis/pressure/oscillometry/measure'
import { oscillometryOptions } from '@shared/analysis/pressure/oscillometry/result'
import { Random } from '@shared/util/random'

// A monitor on an NIBP simulator. It shares no code with the product's simulator, so that they share no mistake.

const bump = (at: number, width: number) => Math.exp(-((at / width) ** 2))

/** A beat from its foot, 1 high, by the time since the foot and the beat's length. */
const SHAPES = {
  notched(time: number, length: number) {
    const rise = Math.min(0.13, 0.3 * length)
    if (time < rise) return Math.sin((Math.PI * time) / (2 * rise)) ** 2
    const fall = (time - rise) / (length - rise)
    return (1 - fall) * Math.exp(-1.5 * fall) + 0.2 * bump(time - 2.7 * rise, 0.5 * rise) * (1 - fall)
  },
  triangle: (time: number, length: number) => Math.max(0, Math.min(time / length / 0.2, (0.8 - time / length) / 0.6)),
  sine: (time: number, length: number) => Math.sin((Math.PI * time) / length) ** 2,
}

/** The envelope, from the distance to its peak as a share of the distance at which it has fallen to `ratio`. */
const HUMPS = {
  bell: (distance: number, ratio: number) => ratio ** (distance ** 2),
  tent: (distance: number, ratio: number) => Math.max(0.08, 1 - (1 - ratio) * distance),
}

/** How much of a step is made, by the time since the valve opened as a share of its open time. */
const VALVES = {
  straight: (time: number) => Math.min(1, time),
  easing: (time: number) => 1 - Math.exp(-3 * time),
}

const USUAL = {
  systolic: 120,
  diastolic: 80,
  pulse: 72,
  size: 2,
  shape: 'notched' as keyof typeof SHAPES,
  hump: 'bell' as keyof typeof HUMPS,
  /** Of the beats' lengths and heights, as a share. */
  variation: 0,
  /** In mmHg: the swing of the cuff's pressure with breathing. */
  breathing: 0,
  /** One beat in this many is early and small, and the next one large. */
  prematureEvery: 0,
  pump: 30,
  ripple: 0,
  aboveSystolic: 35,
  belowDiastolic: 20,
  /** Pumps too little at first, lets some out, and pumps again. */
  pumpsTwice: false,
  /** In mmHg/s, where there are no steps. */
  speed: 3,
  /** Through a fixed orifice: `speed` holds at the mean pressure, and falls with the pressure. */
  bleeds: false,
  step: 0,
  stepBeats: 2,
  /** The valve waits for crests. Otherwise it opens by the clock, and cuts beats. */
  waits: false,
  /** A step by the clock takes a whole number of beats, valve and all, so it always cuts at the same place. */
  locked: false,
  uneven: 0,
  valve: 'straight' as keyof typeof VALVES,
  openSeconds: 0.1,
  /** As shares of the step: a swing that dies at once, and the air warming up again. */
  overshoot: 0,
  creep: 0,
  leak: 0,
  dumps: true,
  rate: 100,
  noise: 0.01,
  quantum: 0,
  seed: 1,
  /** Added to the cuff's pressure, by the time since the deflation passed the mean pressure. */
  extra: (_time: number): number => 0,
}
export type Monitor = Partial<typeof USUAL>

export const meanOf = ({ systolic = USUAL.systolic, diastolic = USUAL.diastolic }: Monitor) =>
  diastolic + (systolic - diastolic) / 3

const TICK = 0.001

/** The pressure that the pump and the valve make, each millisecond. */
function airOf(m: typeof USUAL, feet: number[], random: Random): number[] {
  const air = [0]
  const now = () => air.length * TICK
  const last = () => air[air.length - 1]
  const run = (seconds: number, at: (time: number) => number) => {
    for (let time = 0; time < seconds; time += TICK) air.push(at(time))
  }
  function pumpTo(top: number) {
    const from = last()
    run((top - from) / m.pump, (time) => from + m.pump * time + m.ripple * Math.sin(2 * Math.PI * 23 * time))
    run((m.step ? m.stepBeats : 1) * (60 / m.pulse), (time) => top - m.leak * time)
  }
  function dwell(): number {
    if (!m.waits) return (m.locked ? 0 : m.openSeconds + 0.03) + (m.stepBeats * 60) / m.pulse
    const next = feet.findIndex((foot) => foot > now() + m.openSeconds) + m.stepBeats - 1
    return feet[next] + (0.55 + 0.3 * random.next()) * (feet[next + 1] - feet[next]) - now()
  }
  function letDownTo(bottom: number) {
    const top = last()
    const tau = meanOf(m) / m.speed
    if (m.bleeds) return run(tau * Math.log(top / bottom), (time) => top * Math.exp(-time / tau))
    if (!m.step) return run((top - bottom) / m.speed, (time) => top - m.speed * time)
    while (last() > bottom) {
      const [from, size] = [last(), m.step * (1 + m.uneven * (2 * random.next() - 1))]
      run(dwell(), (time) => {
        const since = Math.max(0, time - m.openSeconds)
        const swing = m.overshoot * Math.exp(-since / 0.06) * Math.cos(2 * Math.PI * 5 * since)
        const made = VALVES[m.valve](time / m.openSeconds) * (1 + swing + m.creep * Math.exp(-since / 0.7))
        return from - size * made - m.leak * time
      })
    }
  }
  run(2, () => 0)
  if (m.pumpsTwice) {
    pumpTo(m.systolic - 5)
    letDownTo(m.systolic - 17)
  }
  pumpTo(m.systolic + m.aboveSystolic + 5 * random.next())
  letDownTo(Math.max(12, m.diastolic - m.belowDiastolic))
  const end = last()
  if (m.dumps) run(5, (time) => end * Math.exp(-time / 0.5))
  return air
}

/** One cycle, in mmHg. `pulseAt` puts other pulses in the place of the simulator's, by time and cuff pressure. */
export function cycleOf(monitor: Monitor, pulseAt?: (time: number, pressure: number) => number): Float64Array {
  const m = { ...USUAL, ...monitor }
  const random = new Random(m.seed)
  const breath = (time: number) => Math.sin(1.5 * time + m.seed)
  const feet = [-random.next()]
  for (let foot = feet[0]; foot < 400; feet.push(foot))
    foot += (60 / m.pulse) * (1 + m.variation * (breath(foot) + 0.5 * random.gaussian()))
  for (let beat = 0; beat < feet.length; beat++) if (beat % m.prematureEvery === 0) feet[beat] -= (0.3 * 60) / m.pulse
  const air = airOf(m, feet, random)
  const mean = meanOf(m)
  const passed = air.findLastIndex((pressure) => pressure > mean) * TICK
  const heightAt = (pressure: number) =>
    pressure > mean
      ? HUMPS[m.hump]((pressure - mean) / (m.systolic - mean), 0.5)
      : HUMPS[m.hump]((mean - pressure) / (mean - m.diastolic), 0.7)
  let beat = 0
  return Float64Array.from({ length: Math.floor(air.length * TICK * m.rate) }, (_, index) => {
    const time = index / m.rate
    const pressure = air[Math.min(air.length - 1, Math.round(time / TICK))]
    while (feet[beat + 1] <= time) beat++
    const shape =
      ([0.55, 1.3][beat % m.prematureEvery] ?? 1) * SHAPES[m.shape](time - feet[beat], feet[beat + 1] - feet[beat])
    const pulse =
      pulseAt?.(time, pressure) ?? m.size * heightAt(pressure) * shape * (1 + m.variation * breath(feet[beat]))
    const sensed = pressure + pulse + m.breathing * breath(time) + m.noise * random.gaussian() + m.extra(time - passed)
    return m.quantum ? m.quantum * Math.round(sensed / m.quantum) : sensed
  })
}

/** Cuts a signal into cycles as a channel's is, and measures each. */
export function measureSignal(values: Float64Array, rate: number, options = {}) {
  const finder = new CycleFinder()
  const cycles = []
  for (let second = 1; second * rate <= values.length; second++) {
    const part = values.subarray((second - 1) * rate, second * rate).filter(Number.isFinite)
    if (part.length > 0) cycles.push(finder.push(second, part.reduce((sum, value) => sum + value) / part.length))
  }
  const times = values.map((_, index) => index / rate)
  return [...cycles, finder.open].flatMap((cycle) => {
    if (!cycle) return []
    const builder = new CuffCurveBuilder(cycle.from, cycle.to)
    builder.add(times, values)
    return measureCycle(builder.build(), oscillometryOptions.parse(options))
  })
}

export const measureMonitor = (monitor: Monitor, options = {}) =>
  measureSignal(cycleOf(monitor), monitor.rate ?? USUAL.rate, options).at(-1)

/** The larger of the systolic and the diastolic error; NaN for a refusal. */
export const errorOf = (result, { systolic = USUAL.systolic, diastolic = USUAL.diastolic }) =>
  result.refusal ? NaN : Math.max(Math.abs(result.systolic - systolic), Math.abs(result.diastolic - diastolic))

/** One movement of the arm, `height` mmHg high, by the time from it. */
export const joltsOf = (height: number) => ({
  knock: (time: number) => height * bump(time, 0.15),
  squeeze: (time: number) => height * bump(time, 0.4),
  swing: (time: number) => (time > 0 ? height * Math.exp(-time / 0.35) * Math.sin(18 * time) : 0),
  dip: (time: number) => -height * bump(time, 0.2),
})

/** The settings of an NIBP simulator. */
export const PRESSURES = [
  [60, 30],
  [80, 50],
  [100, 65],
  [120, 80],
  [150, 100],
  [200, 150],
  [255, 195],
]

/** What differs from one monitor and one simulator to the next. `rough` adds what a real valve, sensor and arm do. */
export function anyMonitor(seed: number, rough: boolean): Monitor {
  const random = new Random(seed)
  const pick = <Choice>(...choices: Choice[]) => choices[random.below(choices.length)]
  const plain: Monitor = {
    seed,
    size: pick(1, 2, 3),
    shape: pick('notched', 'notched', 'triangle', 'sine'),
    hump: pick('bell', 'bell', 'tent'),
    pump: pick(8, 20, 50),
    stepBeats: pick(2, 2, 3, 4),
    waits: pick(true, false),
    valve: pick('straight', 'easing'),
    openSeconds: pick(0.02, 0.1, 0.2),
    dumps: pick(true, true, false),
    rate: pick(50, 100, 250, 1000),
    locked: pick(true, false),
  }
  if (!rough) return plain
  return {
    ...plain,
    variation: pick(0, 0.03),
    breathing: pick(0, 0.2),
    ripple: pick(0, 1),
    pumpsTwice: pick(false, false, true),
    uneven: pick(0, 0.2),
    overshoot: pick(0, 0.1, 0.25),
    creep: pick(0, 0.05, 0.1),
    leak: pick(0, 0.1, 0.4),
    noise: pick(0.02, 0.05),
    quantum: pick(0, 0.05, 0.1),
  }
}
