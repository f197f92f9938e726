import { fetchIntervals, measureAgain, measuredRoles } from '@shared/api/measuring'
import { allMethods, methodFor } from '../../measuring/methods'
import { measureSpan } from '../../measuring/rates'
import type { Feature } from '../workbench'
import { intervalPoints } from './interval-points'
import { MeasuredChannels } from './measured-channels'
import { rateReading, STALE_SECONDS } from './rate-reading'

export default ((bench) => {
  const measured = MeasuredChannels.on(bench)

  bench.onTick.add(() => {
    const { session, silence } = bench.liveView
    for (const channel of session.channels) {
      const running = measured.of(session, channel)
      // Once the samples have stopped, there is nothing more to wait for before marking the last of them.
      if (running?.pass.caughtUp && silence(channel.sourceId) > STALE_SECONDS) running.measurement.finish()
    }
  })
  bench.readingProviders.push((view) =>
    view.session.channels.flatMap((channel) => {
      const method = methodFor(channel.role)
      return method ? [rateReading(view, channel, method, measured.of(view.session, channel))] : []
    }),
  )
  bench.markProviders.push((channel, from, to, limit) => {
    const measurement = measured.running(channel)?.measurement
    if (!measurement) return []
    const [first, end] = measurement.marks.range(from, to)
    // Marks too dense to tell apart would only hide the trace.
    if (end - first > limit) return []
    return [{ channel, kind: measurement.method.kind, times: measurement.marks.times.read(first, end) }]
  })

  bench.api.publish(
    measuredRoles,
    allMethods.map(({ role }) => role),
  )
  bench.api.handle(measureAgain, ({ channelId }) => measured.forget(bench.view.session.channel(channelId)))
  bench.api.handle(fetchIntervals, ({ channelId, from, to }) => {
    const { session } = bench.view
    const running = measured.of(session, session.channel(channelId))
    if (!running) return null
    const { measurement, pass } = running
    const { kind, label } = measurement.method
    const { marks, rate, reason, hrv } = measureSpan(measurement, from, Math.min(to, pass.reached))
    const state = pass.cancelled ? 'cancelled' : pass.reached < to - STALE_SECONDS ? 'measuring' : 'done'
    return { kind, label, marks, rate, reason, hrv, state, points: intervalPoints(measurement, from, to) } as const
  })
}) satisfies Feature
