import { Measurement, withMeasurement } from '@main/features/measuring/measurement'
import { Job } from '@main/system/job'
import { Filter, highPass, lowPass } from '@shared/analysis/filters'
import ecg from '@shared/analysis/methods/ecg'
import { track } from '../../tests/support/marks'
import { sessionWith, syntheticEcg } from '../../tests/support/signals'
import { medianSeconds, report } from '../support/report'

const RATE = 360
const TARGET_SECONDS = 0.04
const RUNS = 15

const { values, beats } = syntheticEcg(3600, RATE, { noise: 0.03 })
const found = track(ecg, values, RATE).times.length
if (found !== beats.length) throw new Error(`Found ${found} of ${beats.length} beats.`)

const { session, channel, writer } = sessionWith()
writer.begin(0, RATE)
writer.append(values)

const detecting = await medianSeconds(() => track(ecg, values, RATE), RUNS)
const stored = await medianSeconds(
  () => withMeasurement(new Measurement(session, channel, ecg), new Job(), () => {}),
  RUNS,
)
const band = [...highPass(8, RATE), ...lowPass(30, RATE, 4)]
const filtering = await medianSeconds(() => new Filter(band).apply(values.slice()), RUNS)
session.close()

const seconds = (value: number): string => `${value.toFixed(3)} s`
report(`QRS detection, one hour of synthetic ECG at ${RATE} samples/s`, [
  {
    name: 'From memory, with the quality checks',
    value: seconds(detecting),
    baseline: `${seconds(filtering)} for a band-pass alone (sleepecg's C code is stated at 0.04 s)`,
    target: seconds(TARGET_SECONDS),
    met: detecting <= TARGET_SECONDS,
  },
  { name: 'From the store, as analyze does', value: seconds(stored) },
])
