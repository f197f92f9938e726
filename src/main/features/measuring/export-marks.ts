import type { ChannelMarks, MarkFinder } from '../../formats/format'
import { withoutImpliedLeads } from './find-channel'
import { Measurement, withMeasurement } from './measurement'
import { methodFor } from './methods'

/** The beats and breaths within the span. Each channel is measured whole, so they are those that the plot shows. */
export const findMarks: MarkFinder = async ({ session, channels, from, to }, job) => {
  const found: ChannelMarks[] = []
  for (const channel of withoutImpliedLeads(channels)) {
    const method = methodFor(channel.role)
    if (!method) continue
    const times = await withMeasurement(new Measurement(session, channel, method), job, (measurement) =>
      measurement.markTimes(from, to),
    )
    if (times.length > 0) found.push({ channel, kind: method.kind, times })
  }
  return found
}
