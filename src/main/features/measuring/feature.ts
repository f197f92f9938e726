import { fetchIntervals, measureAgain, measuredRoles } from '@shared/api/measuring'
import { STALE_SECONDS } from '../../workbench/sample-age'
import { allMethods, methodFor } from './methods'
import { measureSpan } from './rates'
import type { Feature } from '../../workbench/workbench'
import { findMarks } from './export-marks'
import { intervalPoints } from './interval-points'
import { MeasuredChannels } from './measured-channels'
import { rateReading, withOneHeartRateEach } from './rate-reading'

export default ((workbench) => {
  const measured = MeasuredChannels.on(workbench)

  workbench.onTick.add(() => {
    const { session, silence } = workbench.liveView
    for (const channel of session.channels) {
      const running = measured.of(session, channel)
      // Once the samples have stopped, flush the marks that the detector still holds.
      if (running?.pass.caughtUp && silence(channel.sourceId) > STALE_SECONDS) running.measurement.finish()
    }
  })
  workbench.readingProviders.push((view) =>
    withOneHeartRateEach(
      view.session.channels.flatMap((channel) => {
        const method = methodFor(channel.role)
        return method
          ? [{ channel, reading: rateReading(view, channel, method, measured.of(view.session, channel)) }]
          : []
      }),
    ),
  )
  workbench.markFinders.push(findMarks)
  workbench.markProviders.push((channel, from, to, limit) => {
    const measurement = measured.running(channel)?.measurement
    if (!measurement) return []
    const [first, end] = measurement.marks.range(from, to)
    // Marks too dense to tell apart would only hide the trace.
    if (end - first > limit) return []
    return [{ channel, kind: measurement.method.kind, times: measurement.marks.times.read(first, end) }]
  })

  workbench.api.publish(
    measuredRoles,
    allMethods.map(({ role }) => role),
  )
  workbench.api.handle(measureAgain, ({ channelId }) => measured.forget(workbench.view.session.channel(channelId)))
  workbench.api.handle(fetchIntervals, ({ channelId, from, to }) => {
    const { session } = workbench.view
    const running = measured.of(session, session.channel(channelId))
    if (!running) return null
    const { measurement, pass } = running
    const { kind, label } = measurement.method
    const { marks, rate, reason, hrv } = measureSpan(measurement, from, Math.min(to, pass.reached))
    const state = pass.cancelled ? 'cancelled' : pass.reached < to - STALE_SECONDS ? 'measuring' : 'done'
    return { kind, label, marks, rate, reason, hrv, state, points: intervalPoints(measurement, from, to) } as const
  })
}) satisfies Feature
