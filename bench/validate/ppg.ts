import { readdirSync } from 'node:fs'
import { importFile } from '@main/formats/import-file'
import { chooseChannel } from '@main/hosts/cli/input'
import { Measurement, withMeasurement } from '@main/features/measuring/measurement'
import { measureSpan, rateAt } from '@main/features/measuring/rates'
import type { Channel } from '@main/recording/channel'
import type { Session } from '@main/recording/session'
import { Job } from '@main/system/job'
import ecg from '@shared/analysis/methods/ecg'
import ppg from '@shared/analysis/methods/ppg'
import { median } from '@shared/util/averages'
import { cliJson } from '../../tests/support/cli'
import { dataPath } from '../../tests/support/data'
import { matchMarks, sampled, track } from '../../tests/support/marks'
import { type Figure, percentile, report, requireData } from '../support/report'

const TITLE = 'Pulse from PPG, against the R peaks that the QRS detector finds in lead II of the same record'
const [RATE, RECORD_SECONDS] = [125, 480]
const MINUTES = Array.from({ length: RECORD_SECONDS / 60 }, (_, minute) => 60 * minute)
const HEARTPY_F1 = 99.94
const PUBLISHED_HRV = { meanNN: 888.955, sdnn: 95.69, rmssd: 101.301, pnn50: 48.512 }
requireData(TITLE)

const within = (times: number[], from: number, to = from + 60) => times.filter((time) => time >= from && time < to)
const rateOf = (times: number[]) => (60 * (times.length - 1)) / (times[times.length - 1] - times[0]) || 0
const samplesOf = (channel: Channel) => channel.read(0, channel.length)
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length

async function measure<Result>(
  path: string,
  rate: number | undefined,
  use: (measurement: Measurement, session: Session) => Result,
) {
  const session = await importFile(path, { rate })
  const measurement = new Measurement(session, chooseChannel(session, undefined, 'ppg'), ppg)
  return withMeasurement(measurement, new Job(), () => use(measurement, session)).finally(() => session.close())
}

/** The R peaks, moved by the one delay that brings them nearest to this record's pulses. */
function delayed(beats: number[], pulses: number[]): number[] {
  const choices = Array.from({ length: 100 }, (_, step) => beats.map((time) => time + step / 100))
  const costs = choices.map((moved) => {
    const { missed, errors } = matchMarks(pulses, moved)
    return errors.reduce((sum, error) => sum + Math.abs(error), 0.15 * missed)
  })
  return choices[costs.indexOf(Math.min(...costs))]
}

/** Judged without the pulse detector: no premature beat in the ECG, and the PPG swings as usual in every two seconds. */
function cleanMinutes(beats: number[], values: Float64Array): number[] {
  const swings = Array.from({ length: RECORD_SECONDS / 2 }, (_, at) => {
    const span = values.subarray(2 * RATE * at, 2 * RATE * (at + 1))
    return Math.max(...span) - Math.min(...span)
  })
  const near = (all: number[], usual: number, factor: number) =>
    all.every((one) => one < usual * factor && one > usual / factor)
  return MINUTES.filter((from) => {
    const times = within(beats, from - 2, from + 62)
    const intervals = times.slice(1).map((time, at) => time - times[at])
    return near(intervals, median(intervals), 1.2) && near(swings.slice(from / 2, from / 2 + 30), median(swings), 2)
  })
}

const records = []
for (const file of readdirSync(dataPath('bidmc')).filter((name) => name.endsWith('_Signals.csv'))) {
  const path = dataPath('bidmc', file)
  const found = await measure(path, undefined, (measurement, session) => ({
    pulses: [...measurement.markTimes()],
    beats: track(ecg, samplesOf(chooseChannel(session, 'II')), RATE).times,
    rates: MINUTES.map((from) => measureSpan(measurement, from, from + 60).rate ?? 0),
    values: samplesOf(measurement.channel),
  }))
  records.push({ ...found, wanted: delayed(found.beats, found.pulses), clean: cleanMinutes(found.beats, found.values) })
}
type Record = (typeof records)[number]

function rateErrors(all: Record[], rateIn: (record: Record, minute: number) => number): number[] {
  return all.flatMap((record) =>
    MINUTES.map((from, minute) => Math.abs(rateIn(record, minute) - rateOf(within(record.beats, from)))),
  )
}

function f1(all: Record[], minutesOf: (record: Record) => number[], pulsesOf = (record: Record) => record.pulses) {
  let [wanted, missed, extra] = [0, 0, 0]
  for (const record of all) {
    const pulses = pulsesOf(record)
    for (const start of minutesOf(record)) {
      // A record's first pulse belongs to an R peak before its start, and its last R peak's pulse comes after its end.
      const [from, to] = [Math.max(start, 1), Math.min(start + 60, RECORD_SECONDS - 1)]
      const around = (times: number[]) => within(times, from - 0.15, to + 0.15)
      wanted += within(record.wanted, from, to).length
      missed += matchMarks(around(pulses), within(record.wanted, from, to)).missed
      extra += matchMarks(within(pulses, from, to), around(record.wanted)).extra
    }
  }
  const percent = (200 * (wanted - missed)) / (2 * wanted - missed + extra)
  return { percent, value: `${percent.toFixed(2)} % (${wanted} beats, ${missed} missed, ${extra} extra)` }
}

function atRate(rate: number, sign: number) {
  return ({ values }: Record) => {
    const between = (index: number) =>
      values[Math.floor(index)] * (1 - (index % 1)) + values[Math.ceil(index)] * (index % 1)
    return track(
      ppg,
      sampled(RECORD_SECONDS, rate, (time) => sign * between(time * RATE)),
      rate,
    ).times
  }
}

function cleanFigure(name: string, pulsesOf?: (record: Record) => number[]): Figure {
  const { percent, value } = f1(records, ({ clean }) => clean, pulsesOf)
  return {
    name,
    value,
    baseline: 'HeartPy, on other clean data',
    target: `> ${HEARTPY_F1} %`,
    met: percent > HEARTPY_F1,
  }
}

const errors = rateErrors(records, ({ rates }, minute) => rates[minute])
const countErrors = rateErrors(records, ({ pulses }, minute) => rateOf(within(pulses, 60 * minute)))
report(TITLE, [
  {
    name: `BIDMC, rate in ${errors.length} minutes: mean error`,
    value: `${mean(errors).toFixed(2)} /min`,
    target: '1 /min',
    met: mean(errors) <= 1,
  },
  { name: '  worst minute', value: `${Math.max(...errors).toFixed(2)} /min` },
  { name: '  by counting marks, pauses included', value: `${mean(countErrors).toFixed(2)} /min` },
  { name: 'F1 within 150 ms, all minutes', value: f1(records, () => MINUTES).value },
  cleanFigure(`F1, ${records.flatMap(({ clean }) => clean).length} clean minutes`),
  cleanFigure('  at 25 samples/s, inverted', atRate(25, -1)),
  cleanFigure('  at 1,000 samples/s, inverted', atRate(1000, -1)),
])

/** The rate that the window shows, each second that it shows one. */
function steadiness(measurement: Measurement): string {
  const { firstTime, lastTime } = measurement.channel
  const times = Array.from({ length: Math.ceil(lastTime - firstTime) }, (_, back) => lastTime - back)
  const rates = times.flatMap((time) => rateAt(measurement, time).rate ?? [])
  const [low, high] = [0.05, 0.95].map((share) => percentile(rates, share).toFixed(0))
  return `${measureSpan(measurement).rate?.toFixed(1)} /min; shown in ${rates.length} of ${times.length} s, 90 % within ${low} to ${high}`
}

report('Pulse rate in saved logs, which have no reference', [
  { name: 'ppg_timer_hr', value: await measure(dataPath('logs/ppg_timer_hr.csv'), undefined, steadiness) },
  { name: 'max30102_red_ir', value: await measure(dataPath('logs/max30102_red_ir.csv'), 25, steadiness) },
])

const hrv = await cliJson('analyze', 'hrv', dataPath('hrv/pyhrv_short_ms.txt'))
report(
  "HRV of pyHRV's sample file, by analyze hrv",
  Object.entries(PUBLISHED_HRV).map(([name, published]) => ({
    name,
    value: hrv[name].toFixed(3),
    target: published.toFixed(3),
    met: hrv[name].toFixed(3) === published.toFixed(3),
  })),
)
