import { methodFor } from '../../measuring/methods'
import type { Feature } from '../workbench'
import { MeasuredChannels } from './measured-channels'
import { rateReading } from './rate-reading'

export default ((bench) => {
  const measured = new MeasuredChannels(bench)

  bench.onTick.add(() => {
    for (const session of bench.sessions) for (const channel of session.channels) measured.of(session, channel)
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
}) satisfies Feature
