import { readdirSync } from 'node:fs'
import type { Oscillometry } from '@shared/analysis/pressure/oscillometry/result'
import { meanAndDeviation, measureRecord, referenceRecords } from '../../tests/support/cuff-data'
import { dataPath } from '../../tests/support/data'
import { type Figure, report, requireData } from '../support/report'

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
