import assert from 'node:assert/strict'
import { buildOverview } from '@main/features/overview/columns'
import { nearestLandmark } from '@main/features/overview/landmarks'
import { sessionWith, syntheticEcg } from '../../tests/support/signals'
import { medianSeconds, report } from '../support/report'

const RATE = 500
const COLUMNS = 1400
const RUNS = 15

async function measure(minutes: number, problems: number) {
  const { session, channel, writer } = sessionWith()
  const { values } = syntheticEcg(60, RATE)
  writer.begin(0, RATE)
  for (let minute = 0; minute < minutes; minute++) writer.append(values)
  const source = session.addImport('noise')
  for (let at = 0; at < problems; at++) source.problem({ time: (at * minutes * 60) / problems, message: 'Bad sum.' })
  assert.equal(buildOverview(session, 0, channel, COLUMNS).problems, problems)
  const strip = await medianSeconds(() => buildOverview(session, 0, channel, COLUMNS), RUNS)
  const wanted = { time: minutes * 30, direction: 1, kinds: ['marker', 'problem'] } as const
  const jump = await medianSeconds(() => nearestLandmark(session, 0, wanted), RUNS)
  session.close()
  return { strip, jump }
}

const [minute, day] = [await measure(1, COLUMNS), await measure(24 * 60, 1_000_000)]
const ms = (seconds: number): string => `${(seconds * 1000).toFixed(2)} ms`
report(`The overview of a day with a million problems, against a minute with ${COLUMNS}`, [
  { name: `A strip of ${COLUMNS} columns`, value: ms(day.strip), baseline: ms(minute.strip) },
  { name: 'A jump', value: ms(day.jump), baseline: ms(minute.jump) },
])
