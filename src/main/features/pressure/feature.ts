import { rangeOf } from '@shared/analysis/pressure/calibration/coverage'
import { valueOn } from '@shared/analysis/linear-fit'
import * as api from '@shared/api/pressure/gauge'
import { type Calibration, calibrationIn, leakPasses, type LeakResult } from '@shared/model/calibration'
import type { EventOf } from '@shared/model/event'
import { boardFinding } from '@shared/reports/pressure/board-command'
import { describeLeak } from '@shared/reports/pressure/calibration-words'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../recording/channel'
import { amend, applyTo } from './records/apply'
import { CalibrationStore } from '../../workbench/calibrations/calibration-store'
import { newCalibration } from '../../workbench/calibrations/new-calibration'
import type { Feature, Workbench } from '../../workbench/workbench'
import { CalibrationRun, pointAt } from './calibration-run'
import {
  DISCONNECTED,
  gaugeOf,
  lineOf,
  misfitOf,
  type Observation,
  observe,
  unsteadiness,
  WINDOW_SECONDS,
} from './gauge'
import { LeakTest } from './leak-test'
import { pressureChannels, pressureReading } from './live-reading'
import { isConnected, OpenRuns } from './open-runs'
import { procedureNamed } from './procedures/procedure-store'
import { expectedOfBoard, previousOf, usualDetails } from './records/earlier'
import { settingsOf } from './settings'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    leakTest: EventOf<'leak-test', Readonly<LeakResult> & { pass: boolean }>
  }
}

/** More than any sensor drifts: the cuff still holds air. */
const MAX_ZERO_SHIFT = 25

const isSimulated = (workbench: Workbench, channel: Channel): boolean =>
  workbench.live.source(channel.sourceId).simulated

function inForceOn(channel: Channel): Calibration {
  const record = calibrationIn(channel.setup)
  if (record?.unit !== 'mmHg') throw new UserError('The channel has no calibration in mmHg. Calibrate it first.')
  return record
}

function rezeroed(workbench: Workbench, channel: Channel): Calibration {
  const previous = inForceOn(channel)
  const { level, problem } = observe(channel, workbench.liveView)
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
  const simulated = previous.simulated || isSimulated(workbench, channel)
  const details = { ...previous.details, number: '' }
  const { quantity, sensor, unit, rawUnit, gain, limit } = previous
  const kept = { quantity, sensor, unit, rawUnit, gain, limit }
  return newCalibration({ ...kept, ...zero, method: 're-zero', previous, simulated, details })
}

/** The gauge outside the wizard. It shows raw readings in place of an implausible pressure. */
function plainGauge(channel: Channel, { level, problem }: Observation): api.Gauge {
  const misfit = level && misfitOf(calibrationIn(channel.setup), level.mean)
  const line = misfit ? null : lineOf(channel)
  return gaugeOf(level, line, problem ?? misfit ?? (level && unsteadiness(level, line?.gain ?? null)))
}

function reportLeak(workbench: Workbench, { sourceId, lastTime: time }: Channel, { status }: LeakTest): void {
  if (status.phase !== 'done') return
  const pass = leakPasses(status.result)
  const event = {
    type: 'leak-test',
    name: 'leak test',
    summary: describeLeak(status.result),
    fields: { ...status.result, pass },
  } as const
  workbench.live.submit({ kind: 'event', time, sourceId, ...event, severity: pass ? undefined : 'warning' })
}

export default ((workbench) => {
  const store = CalibrationStore.of(workbench)
  const settings = settingsOf(workbench)
  const runs = new OpenRuns(workbench.live)
  const zeroedAt = new WeakMap<Channel, number>()
  const leakTests = new WeakMap<Channel, LeakTest>()
  const channelOf = (id: string): Channel => workbench.live.session.channel(id)
  const errorLimit = (): number => settings.value.limits.errorLimit

  function runOn(channelId: string): CalibrationRun {
    const run = runs.on(channelOf(channelId))
    if (!run) throw new UserError('No calibration is under way on that channel.')
    return run
  }

  function adopt(channel: Channel, record: Calibration): Calibration {
    store.put(record)
    // Readings that turned out to be no pressures must not be shown as such.
    if (boardFinding(record)?.took !== false) applyTo(workbench, channel, record)
    return record
  }

  workbench.readingProviders.push((view) => pressureChannels(view).map((channel) => pressureReading(channel, view)))
  workbench.workProviders.push(() => (runs.havePoints ? 'the calibration' : null))
  workbench.onTick.add(() => {
    workbench.api.publish(api.limits, settings.value.limits)
    for (const channel of workbench.live.session.channels) {
      const test = leakTests.get(channel)
      if (!test?.running) continue
      test.advance(workbench.liveView)
      reportLeak(workbench, channel, test)
    }
  })
  workbench.api.handle(api.setLimits, (limits) => {
    settings.save({ version: 1, limits })
    workbench.refresh()
  })
  workbench.api.handle(api.pressureStatus, ({ channelId }) => {
    const channel = channelOf(channelId)
    const run = runs.on(channel)
    const seen = isConnected(workbench.live, channel) ? observe(channel, workbench.liveView) : DISCONNECTED
    return {
      gauge: run?.gauge(seen) ?? plainGauge(channel, seen),
      run: run?.status(errorLimit()) ?? null,
      interrupted: run ? null : (runs.interrupted()?.summary ?? null),
      leak: leakTests.get(channel)?.status ?? null,
    }
  })

  workbench.api.handle(api.startRun, ({ channelId, sensor, inBoard, ...asked }) => {
    const channel = channelOf(channelId)
    const previous = inBoard ? expectedOfBoard(store, sensor) : previousOf(store, channel, sensor)
    const [details, procedure] = [usualDetails(store, previous), procedureNamed(workbench, asked.procedure)]
    const [verifyOnly, simulated] = [asked.verifyOnly || inBoard, isSimulated(workbench, channel)]
    runs.add(new CalibrationRun({ channel, sensor, previous, verifyOnly, simulated, details, procedure }))
  })
  workbench.api.handle(api.changeRun, ({ channelId, reference, fit, details }) => {
    const run = runOn(channelId)
    if (reference !== undefined) run.setReference(reference)
    run.fit = fit ?? run.fit
    run.details = details ?? run.details
  })
  workbench.api.handle(api.takePoint, ({ channelId }) =>
    runOn(channelId).take(observe(channelOf(channelId), workbench.liveView), settings.value.limits.unit),
  )
  workbench.api.handle(api.removePoint, ({ channelId, index }) => runOn(channelId).remove(index))
  workbench.api.handle(api.cancelRun, ({ channelId }) => runs.end(runs.on(channelOf(channelId))))
  workbench.api.handle(api.continueRun, ({ channelId }) => runs.continueOn(channelOf(channelId)))
  workbench.api.handle(api.discardInterruptedRun, () => runs.end(runs.interrupted()))
  workbench.api.handle(api.saveRun, ({ channelId }) => {
    const draft = runOn(channelId).draft(errorLimit())
    if (!draft?.points.length) throw new UserError('There is nothing to save yet: take the points first.')
    adopt(channelOf(channelId), draft)
    runs.end(runOn(channelId))
    return draft
  })
  workbench.api.handle(api.rezero, ({ channelId }) => {
    const channel = channelOf(channelId)
    if (channel.lastTime - (zeroedAt.get(channel) ?? -Infinity) < WINDOW_SECONDS)
      throw new UserError('The zero was just set from this reading.')
    const record = adopt(channel, rezeroed(workbench, channel))
    zeroedAt.set(channel, channel.lastTime)
    return record
  })

  workbench.api.handle(api.startLeakTest, ({ channelId }) => {
    if (leakTests.get(channelOf(channelId))?.running) throw new UserError('A leak test is running already.')
    const limits = calibrationIn(channelOf(channelId).setup)?.procedure?.leak ?? settings.value.limits
    leakTests.set(channelOf(channelId), new LeakTest(channelOf(channelId), limits, workbench.liveView))
  })
  workbench.api.handle(api.stopLeakTest, ({ channelId }) => void leakTests.delete(channelOf(channelId)))
  workbench.api.handle(api.keepLeakTest, ({ channelId }) => {
    const test = leakTests.get(channelOf(channelId))
    if (test?.status.phase !== 'done') throw new UserError('No leak test has finished on that channel.')
    const record = inForceOn(channelOf(channelId))
    if (record.sensor !== test.sensor)
      throw new UserError('The test was read with another sensor’s calibration. Run it again.')
    amend(workbench, { ...(store.has(record.id) ? store.get(record.id) : record), leak: test.status.result })
  })
}) satisfies Feature
