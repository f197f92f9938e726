import { z } from 'zod'
import { rangeOf } from '@shared/analysis/calibration/coverage'
import { valueOn } from '@shared/analysis/calibration/linear-fit'
import * as api from '@shared/api/pressure'
import { type Calibration, calibrationDetails, calibrationIn, leakPasses } from '@shared/model/calibration'
import { describeLeak } from '@shared/reports/calibration-words'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import { amend, applyTo } from '../calibration/apply'
import { CalibrationStore } from '../calibration/calibration-store'
import { newCalibration } from '../calibration/new-calibration'
import type { Feature, Workbench } from '../workbench'
import { CalibrationRun, pointAt } from './calibration-run'
import { gaugeOf, lineOf, misfitOf, type Observation, observe, unsteadiness, WINDOW_SECONDS } from './gauge'
import { LeakTest } from './leak-test'
import { pressureChannels, pressureReading } from './live-reading'
import { OpenRuns } from './open-runs'

const settingsFile = z.object({ version: z.literal(1), limits: api.pressureLimits })

/** More than any sensor drifts: the cuff still holds air. */
const MAX_ZERO_SHIFT = 25

const isSimulated = (bench: Workbench, channel: Channel): boolean => bench.live.source(channel.sourceId).simulated

function inForceOn(channel: Channel): Calibration {
  const record = calibrationIn(channel.setup)
  if (record?.unit !== 'mmHg') throw new UserError('The channel has no calibration in mmHg. Calibrate it first.')
  return record
}

function rezeroed(bench: Workbench, channel: Channel): Calibration {
  const previous = inForceOn(channel)
  const { level, problem } = observe(channel, bench.liveView)
  const refusal = problem ?? (level && (misfitOf(previous, level.mean) ?? unsteadiness(level, previous.gain)))
  if (refusal || !level) throw new UserError(refusal?.message)
  const shift = valueOn(previous, level.mean)
  if (Math.abs(shift) > MAX_ZERO_SHIFT)
    throw new UserError(
      `The sensor reads ${shift.toFixed(0)} mmHg. Open the valve first; if it is open, calibrate anew.`,
    )
  const zero = {
    offset: previous.offset - shift,
    points: [pointAt(0, level, true)],
    range: rangeOf(previous),
    leak: null,
  }
  const simulated = previous.simulated || isSimulated(bench, channel)
  const details = { ...previous.details, number: '' }
  return newCalibration({ ...previous, ...zero, method: 're-zero', previous, simulated, details })
}

/** The gauge outside the wizard. It shows raw readings rather than a pressure that cannot be. */
function plainGauge(channel: Channel, { level, problem }: Observation): api.Gauge {
  const misfit = level && misfitOf(calibrationIn(channel.setup), level.mean)
  const line = misfit ? null : lineOf(channel)
  return gaugeOf(level, line, problem ?? misfit ?? (level && unsteadiness(level, line?.gain ?? null)))
}

function reportLeak(bench: Workbench, { sourceId, lastTime: time }: Channel, { status }: LeakTest): void {
  if (status.phase !== 'done') return
  const pass = leakPasses(status.result)
  const event = {
    type: 'leak-test',
    name: 'leak test',
    summary: describeLeak(status.result),
    fields: { ...status.result, pass },
  }
  bench.live.submit({ kind: 'event', time, sourceId, ...event, severity: pass ? undefined : 'warning' })
}

export default ((bench) => {
  const store = CalibrationStore.of(bench)
  const settings = bench.store('pressure.json', settingsFile, { version: 1, limits: api.limits.initial })
  const runs = new OpenRuns(bench.live)
  const zeroedAt = new WeakMap<Channel, number>()
  const leakTests = new WeakMap<Channel, LeakTest>()
  const channelOf = (id: string): Channel => bench.live.session.channel(id)
  const errorLimit = (): number => settings.value.limits.errorLimit

  function runOn(channelId: string): CalibrationRun {
    const run = runs.on(channelOf(channelId))
    if (!run) throw new UserError('No calibration is under way on that channel.')
    return run
  }

  function adopt(channel: Channel, record: Calibration): Calibration {
    store.put(record)
    applyTo(bench, channel, record)
    return record
  }

  bench.readingProviders.push((view) => pressureChannels(view).map((channel) => pressureReading(channel, view)))
  bench.workProviders.push(() => (runs.havePoints ? 'the calibration' : null))
  bench.onTick.add(() => {
    bench.api.publish(api.limits, settings.value.limits)
    for (const channel of bench.live.session.channels) {
      const test = leakTests.get(channel)
      if (!test?.running) continue
      test.advance(bench.liveView)
      reportLeak(bench, channel, test)
    }
  })
  bench.api.handle(api.setLimits, (limits) => {
    settings.save({ version: 1, limits })
    bench.refresh()
  })
  bench.api.handle(api.pressureStatus, ({ channelId }) => {
    const channel = channelOf(channelId)
    const [run, seen] = [runs.on(channel), observe(channel, bench.liveView)]
    return {
      gauge: run?.gauge(seen) ?? plainGauge(channel, seen),
      run: run?.status(errorLimit()) ?? null,
      interrupted: run ? null : (runs.interrupted()?.summary ?? null),
      leak: leakTests.get(channel)?.status ?? null,
    }
  })

  bench.api.handle(api.startRun, ({ channelId, sensor, verifyOnly }) => {
    const channel = channelOf(channelId)
    const inForce = calibrationIn(channel.setup)
    const known = inForce?.sensor === sensor ? inForce : store.latest('pressure', sensor)
    const previous = known?.unit === 'mmHg' ? known : null
    // The bench and its people change less often than the sensor does.
    const { operator, referenceName, referenceSerial, referenceDue, referenceUncertainty } =
      store.latest('pressure')?.details ?? {}
    const usual = { operator, referenceName, referenceSerial, referenceDue, referenceUncertainty }
    const details = calibrationDetails.parse({ ...usual, item: known?.details.item })
    const simulated = isSimulated(bench, channel)
    runs.add(new CalibrationRun({ channel, sensor, previous, verifyOnly, simulated, details }))
  })
  bench.api.handle(api.changeRun, ({ channelId, reference, fit, details }) => {
    const run = runOn(channelId)
    if (reference !== undefined) run.setReference(reference)
    run.fit = fit ?? run.fit
    run.details = details ?? run.details
  })
  bench.api.handle(api.takePoint, ({ channelId }) =>
    runOn(channelId).take(observe(channelOf(channelId), bench.liveView), settings.value.limits.unit),
  )
  bench.api.handle(api.removePoint, ({ channelId, index }) => runOn(channelId).remove(index))
  bench.api.handle(api.cancelRun, ({ channelId }) => runs.end(runs.on(channelOf(channelId))))
  bench.api.handle(api.continueRun, ({ channelId }) => runs.continueOn(channelOf(channelId)))
  bench.api.handle(api.discardInterruptedRun, () => runs.end(runs.interrupted()))
  bench.api.handle(api.saveRun, ({ channelId }) => {
    const draft = runOn(channelId).draft(errorLimit())
    if (!draft?.points.length) throw new UserError('There is nothing to save yet: take the points first.')
    adopt(channelOf(channelId), draft)
    runs.end(runOn(channelId))
    return draft
  })
  bench.api.handle(api.rezero, ({ channelId }) => {
    const channel = channelOf(channelId)
    if (channel.lastTime - (zeroedAt.get(channel) ?? -Infinity) < WINDOW_SECONDS)
      throw new UserError('The zero was just set from this reading.')
    const record = adopt(channel, rezeroed(bench, channel))
    zeroedAt.set(channel, channel.lastTime)
    return record
  })

  bench.api.handle(api.startLeakTest, ({ channelId }) => {
    if (leakTests.get(channelOf(channelId))?.running) throw new UserError('A leak test is running already.')
    leakTests.set(channelOf(channelId), new LeakTest(channelOf(channelId), settings.value.limits, bench.liveView))
  })
  bench.api.handle(api.stopLeakTest, ({ channelId }) => void leakTests.delete(channelOf(channelId)))
  bench.api.handle(api.keepLeakTest, ({ channelId }) => {
    const test = leakTests.get(channelOf(channelId))
    if (test?.status.phase !== 'done') throw new UserError('No leak test has finished on that channel.')
    const record = inForceOn(channelOf(channelId))
    if (record.sensor !== test.sensor)
      throw new UserError('The test was read with another sensor’s calibration. Run it again.')
    amend(bench, { ...record, leak: test.status.result })
  })
}) satisfies Feature
