import { readdirSync, readFileSync } from 'node:fs'
import { Code, isBeat, parseAnnotations } from '@main/formats/wfdb/annotations'
import ecg from '@shared/analysis/methods/ecg'
import { dataPath } from '../../tests/support/data'
import { matchMarks } from '../../tests/support/marks'
import { marksIn, numbersIn } from '../support/measured'
import { percentile, report, requireData } from '../support/report'

const TITLE = 'QRS detection: F1 of one-to-one matches within 150 ms'
const RATE = 360
const TARGET_PERCENT = 99.6
const SECOND_TARGET_PERCENT = 99.3
requireData(TITLE)

type Score = ReturnType<typeof matchMarks>

async function scoreRecord(name: string, signal: string): Promise<Score> {
  const { annotations } = parseAnnotations(readFileSync(dataPath('mitdb', `${name}.atr`)))
  const edges = annotations.filter(({ code }) => code === Code.flutterStart || code === Code.flutterEnd)
  const counts = (time: number) => edges.findLast(({ sample }) => sample / RATE <= time)?.code !== Code.flutterStart
  const labelled = annotations.filter(({ code }) => isBeat(code)).map(({ sample }) => sample / RATE)
  const found = await marksIn(dataPath('mitdb', `${name}.hea`), ecg, signal)
  return matchMarks(found.filter(counts), labelled.filter(counts))
}

const total = (scores: Score[], key: 'matched' | 'extra' | 'missed') => scores.reduce((sum, one) => sum + one[key], 0)
const f1 = (scores: Score[]) =>
  (200 * total(scores, 'matched')) / (2 * total(scores, 'matched') + total(scores, 'extra') + total(scores, 'missed'))
const describe = (scores: Score[]) =>
  `${f1(scores).toFixed(2)} % (${total(scores, 'extra')} false, ${total(scores, 'missed')} missed)`

const names = readdirSync(dataPath('mitdb')).flatMap((file) => (file.endsWith('.atr') ? [file.slice(0, -4)] : []))
const [first, second]: Score[][] = [[], []]
for (const name of names) {
  first.push(await scoreRecord(name, '0'))
  second.push(await scoreRecord(name, '1'))
}
const worstOf = (scores: Score[]) => scores.reduce((one, other) => (f1([other]) < f1([one]) ? other : one))
const worst = worstOf(first)
const distances = first.flatMap(({ errors }) => errors.map((error) => 1000 * Math.abs(error)))

const noisy = []
for (const level of ['24', '12', '06', '00']) {
  const found = await marksIn(dataPath('nstdb', `118e${level}.csv`), ecg, '0', RATE)
  const labelled = numbersIn(dataPath('nstdb', `118e${level}_ann.csv`)).map((sample) => sample / RATE)
  noisy.push({ name: `Noise excerpt, ${Number(level)} dB`, value: describe([matchMarks(found, labelled)]) })
}

report(TITLE, [
  {
    name: `MIT-BIH, ${names.length} records, first signal`,
    value: describe(first),
    baseline: 'XQRS 99.08 %, sleepecg 98.97 %',
    target: `${TARGET_PERCENT} %`,
    met: f1(first) >= TARGET_PERCENT,
  },
  { name: `  worst record, ${names[first.indexOf(worst)]}`, value: describe([worst]) },
  {
    name: '  distance from the label',
    value: `median ${percentile(distances, 0.5).toFixed(1)} ms, 95 % within ${percentile(distances, 0.95).toFixed(1)} ms`,
  },
  {
    name: 'MIT-BIH, second signal',
    value: describe(second),
    target: `${SECOND_TARGET_PERCENT} %`,
    met: f1(second) >= SECOND_TARGET_PERCENT,
  },
  { name: `  worst record, ${names[second.indexOf(worstOf(second))]}`, value: describe([worstOf(second)]) },
  ...noisy,
])
