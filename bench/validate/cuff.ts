import { readdirSync } from 'node:fs'
import type { Oscillometry } from '@shared/analysis/pressure/oscillometry/result'
import { anyMonitor, errorOf, joltsOf, meanOf, measureMonitor, PRESSURES } from '../../tests/support/cuff-cycles'
import {
  meanAndDeviation,
  measureJolted,
  measureOnSteps,
  measureRecord,
  referenceRecords,
} from '../../tests/support/cuff-data'
import { dataPath } from '../../tests/support/data'
import { type Figure, percentile, report, requireData } from '../support/report'

interface Trial {
  readonly result: Oscillometry
  readonly error: number
}

function summaryOf(trials: readonly Trial[]): string {
  const given = trials.filter(({ error }) => !Number.isNaN(error))
  const errors = given.map(({ error }) => error)
  const off = given.filter(({ error }) => error > 4)
  const unwarned = off.filter(({ result }) => result.warnings.length === 0).length
  const sizes = `median ${percentile(errors, 0.5).toFixed(1)}, worst ${Math.max(...errors).toFixed(1)}`
  return `${trials.length - given.length} of ${trials.length} refused; ${sizes}; ${off.length} over 4 (${unwarned} unwarned)`
}

const RAMPS = {
  even: [2, 3, 4, 5].map((speed) => ({ speed })),
  stepwise: [4, 5, 6, 7, 8, 9, 10].map((step) => ({ step })),
}
let seed = 10_000

function sweep(kind: keyof typeof RAMPS, rough: boolean): Figure[] {
  const trials = PRESSURES.flatMap(([systolic, diastolic]) =>
    [40, 60, 80, 100, 120, 160, 200].flatMap((pulse) =>
      RAMPS[kind].map((ramp) => {
        const monitor = { ...anyMonitor(seed++, rough), systolic, diastolic, pulse, ...ramp }
        const result = measureMonitor(monitor)
        return { result, monitor, error: errorOf(result, monitor) }
      }),
    ),
  )
  const given = trials.filter(({ result }) => !result.refusal)
  const worst = (errorIn: (trial: (typeof trials)[number]) => number) =>
    Math.max(...given.map((trial) => Math.abs(errorIn(trial)))).toFixed(1)
  const mean = worst(({ result, monitor }) => result.mean - meanOf(monitor))
  const pulse = worst(({ result, monitor }) => result.heartRate - monitor.pulse)
  const inflations = given.filter(({ result }) => result.phase === 'inflation').length
  const met = trials.every(({ error }) => error <= 4)
  return [
    { name: `${kind}, ${rough ? 'rough' : 'clean'}`, value: summaryOf(trials), target: 'all within 4', met },
    { name: '', value: `worst mean ${mean}, worst pulse ${pulse}/min; ${inflations} measured on the inflation` },
  ]
}

report(
  'Oscillometry on known envelopes, 60/30 to 255/195 mmHg at 40 to 200/min (the larger error of the two, in mmHg)',
  [false, true].flatMap((rough) => [...sweep('even', rough), ...sweep('stepwise', rough)]),
)

const TITLE = 'Oscillometry on real deflations (error in mmHg: mean ± standard deviation)'
requireData(TITLE)

const records = referenceRecords()
const results: Awaited<ReturnType<typeof measureRecord>>[] = []
for (const { name } of records) results.push(await measureRecord(name))

const figures: Figure[] = []
for (const method of ['ratio', 's'] as const) {
  for (const pressure of ['systolic', 'diastolic'] as const) {
    const errors = results.flatMap((result, at) => {
      const found = result[method][pressure]
      return found === null ? [] : [found - records[at][pressure]]
    })
    const { mean, deviation } = meanAndDeviation(errors)
    const guessing = meanAndDeviation(records.map((record) => record[pressure])).deviation
    const met = errors.length === records.length && Math.abs(mean) <= 5 && deviation <= 8
    figures.push({
      name: `${method}, ${pressure}`,
      value: `${mean.toFixed(1)} ± ${deviation.toFixed(1)} on ${errors.length} of ${records.length}`,
      baseline: `± ${guessing.toFixed(1)} by guessing the mean`,
      ...(method === 'ratio' && { target: 'all; within 5 ± 8', met }),
    })
  }
}

const describe = ({ systolic, diastolic, mean, refusal }: Oscillometry): string =>
  refusal ? `refused (${refusal.cause})` : `${systolic?.toFixed(0)}/${diastolic?.toFixed(0)}, mean ${mean?.toFixed(0)}`

// One arm, at about 110/70. The valve opens near 190 mmHg and dumps near 50.
for (const name of readdirSync(dataPath('cuff')).filter((file) => file.startsWith('sample_07'))) {
  const { ratio } = await measureRecord(name)
  const onThePulses = ratio.refusal === null && ratio.mean !== null && ratio.mean > 70 && ratio.mean < 110
  const expected = name.includes('_01.')
    ? { target: 'refused', met: ratio.systolic === null }
    : { target: 'mean 70 to 110, not at the valve', met: onThePulses }
  figures.push({ name, value: describe(ratio), ...expected })
}
report(TITLE, figures)

const against = (real: Oscillometry) => (result: Oscillometry) => ({ result, error: errorOf(result, real) })
const stepped = results.flatMap(({ ratio }) =>
  [...RAMPS.stepwise, ...RAMPS.stepwise]
    .map((ramp) => measureOnSteps(ratio, { ...anyMonitor(seed++, true), ...ramp }))
    .map(against(ratio)),
)
const jolted = results.flatMap(({ ratio, trace }) =>
  [4, 10, 25]
    .flatMap((height) => Object.values(joltsOf(height)))
    .flatMap((jolt) => [-4, -1.5, 0.3, 2.5].map((late) => measureJolted(trace, ratio, jolt, late)))
    .map(against(ratio)),
)
report('The same deflations, changed (against the unchanged result, in mmHg)', [
  { name: 'their pulses on rough steps', value: summaryOf(stepped) },
  { name: 'one jolt near the peak', value: summaryOf(jolted) },
])
