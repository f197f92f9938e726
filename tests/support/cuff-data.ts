import { readdirSync } from 'node:fs'
import { importFile } from '@main/formats/import-file'
import { CuffChannel } from '@main/features/pressure/oscillometry/cuff-channel'
import { Job } from '@main/system/job'
import { type CuffCurve, CURVE_RATE } from '@shared/analysis/pressure/oscillometry/cuff-curve'
import { measureCycle } from '@shared/analysis/pressure/oscillometry/measure'
import { type BeatPoint, type Oscillometry, oscillometryOptions } from '@shared/analysis/pressure/oscillometry/result'
import { cycleOf, measureSignal, type Monitor } from './cuff-cycles'
import { dataPath } from './data'

/** The deflations whose names give the reference pressures. */
export const referenceRecords = () =>
  readdirSync(dataPath('cuff')).flatMap((name) => {
    const match = /^rec.*_(\d+)-(\d+)/.exec(name)
    return match ? [{ name, systolic: Number(match[1]), diastolic: Number(match[2]) }] : []
  })

/** Measures a public recording by both methods, with the scale that its set publishes. */
export async function measureRecord(name: string, addedMmHg = 0) {
  const [column, gain, offset] = name.startsWith('rec') ? [1, 400, 40] : [0, 937.58, -0.71 * 937.58]
  const session = await importFile(dataPath('cuff', name), {})
  try {
    const channel = session.channels[column]
    channel.setup = { unit: 'mmHg', gain, offset: offset + addedMmHg }
    const cuff = await CuffChannel.scan(channel, new Job())
    const by = (method: string) => cuff.measure(cuff.cycles.at(-1), oscillometryOptions.parse({ method }))
    return { ratio: by('ratio'), s: by('s'), trace: cuff.cycles.map((cycle) => cuff.traceOf(cycle)).at(-1) }
  } finally {
    session.close()
  }
}

/** A public deflation's pulses, to be played at any other cuff pressure: the beats nearest to it, at their own pace. */
function pulsesOf({ beats, pulses }: Oscillometry) {
  const used = beats.filter(({ envelope }) => envelope !== null)
  const feet = [...pulses.values.keys()].filter((at) => pulses.values[at] === 0 && pulses.values[at + 1] !== 0)
  let playing = { from: 0, values: new Float64Array() }
  return (time: number, pressure: number) => {
    if ((time - playing.from) * CURVE_RATE >= playing.values.length) {
      const distance = (beat: BeatPoint) => Math.abs(beat.pressure - pressure)
      const nearest = used.reduce((best, beat) => (distance(beat) < distance(best) ? beat : best))
      const next = feet.findIndex((foot) => foot >= (nearest.time - pulses.start) * CURVE_RATE)
      playing = { from: time, values: pulses.values.subarray(feet.at(next - 1), feet.at(next)) }
    }
    return playing.values[Math.floor((time - playing.from) * CURVE_RATE + 1e-6)] ?? 0
  }
}

/** A public deflation's pulses on the steps of `monitor`. */
export function measureOnSteps(real: Oscillometry, monitor: Monitor) {
  const arm = { systolic: real.systolic, diastolic: real.diastolic, pulse: real.heartRate }
  // The pulses bring their own breathing and rhythm.
  const playing = { rate: 100, ...monitor, ...arm, breathing: 0, waits: false }
  return measureSignal(cycleOf(playing, pulsesOf(real)), playing.rate).at(-1)
}

/** A public deflation with a jolt, `late` seconds after it passes its mean pressure. */
export function measureJolted(trace: CuffCurve, real: Oscillometry, jolt: (time: number) => number, late: number) {
  const { time } = real.beats.find(({ pressure }) => pressure < real.mean)
  const values = trace.values.map((value, at) => value + jolt(trace.start + at / CURVE_RATE - time - late))
  return measureCycle({ ...trace, values }, oscillometryOptions.parse({}))
}

export function meanAndDeviation(values: number[]) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length
  return {
    mean,
    deviation: Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1)),
  }
}
