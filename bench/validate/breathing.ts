import { readdirSync } from 'node:fs'
import resp from '@shared/analysis/methods/resp'
import { dataPath } from '../../tests/support/data'
import { marksIn, numbersIn } from '../support/measured'
import { report, requireData } from '../support/report'

const TITLE = 'Breathing rate: mean absolute error over 60 s windows where the two annotators agree within 2 /min'
const RATE = 125
const [WINDOW_SECONDS, RECORD_SECONDS] = [60, 480]
const TARGET = 0.5
requireData(TITLE)

/** A window with fewer than two marks counts as a rate of 0, so that giving no answer is an error. */
function rateWithin(times: number[], from: number): number {
  const inside = times.filter((time) => time >= from && time < from + WINDOW_SECONDS)
  return inside.length < 2 ? 0 : (60 * (inside.length - 1)) / (inside[inside.length - 1] - inside[0])
}

const files = readdirSync(dataPath('bidmc')).filter((file) => file.endsWith('_Signals.csv'))
const errors: number[] = []
for (const file of files) {
  const found = await marksIn(dataPath('bidmc', file), resp)
  const labels = dataPath('bidmc', file.replace('Signals', 'Breaths'))
  const annotators = [0, 1].map((column) => numbersIn(labels, column).map((sample) => sample / RATE))
  for (let from = 0; from < RECORD_SECONDS; from += WINDOW_SECONDS) {
    const [one, other] = annotators.map((times) => rateWithin(times, from))
    if (Math.abs(one - other) <= 2) errors.push(Math.abs(rateWithin(found, from) - (one + other) / 2))
  }
}
const mean = errors.reduce((sum, error) => sum + error) / errors.length

report(TITLE, [
  {
    name: `BIDMC, ${files.length} records, ${errors.length} windows`,
    value: `${mean.toFixed(2)} /min`,
    baseline: 'bedside monitor 0.91, band-pass with peak picking 0.65',
    target: `${TARGET} /min`,
    met: mean <= TARGET,
  },
  { name: '  worst window', value: `${Math.max(...errors).toFixed(2)} /min` },
])
