import { fetchFrame, measureCursors, plotChanged, plotSettled } from '@shared/api/plot'
import type { Feature } from '../workbench'
import { displayedAs, drawFrame, valueNear } from './frame'

export default ((bench) => {
  let changes = 0
  let awaited = true
  const announce = (): void => {
    if (awaited) bench.api.publish(plotChanged, ++changes)
    awaited = false
  }
  bench.live.onEntry.add(() => bench.replay ?? announce())

  // Marks and filtered copies of a long channel appear as they are worked out.
  let samplesFollowed = 0
  let wasBehind = false
  let settled = 0
  bench.onTick.add(() => {
    if (samplesFollowed !== bench.followers.samplesFollowed) announce()
    samplesFollowed = bench.followers.samplesFollowed
    if (wasBehind && bench.followers.caughtUp) bench.api.publish(plotSettled, ++settled)
    wasBehind = !bench.followers.caughtUp
  })

  bench.api.handle(fetchFrame, (viewport) => {
    awaited = true
    // Filtered copies catch up first, so that they lag the port no more than raw traces do.
    bench.followers.keepUp()
    const frame = drawFrame(bench, viewport)
    if (bench.replay?.playing) announce()
    return frame
  })
  bench.api.handle(measureCursors, ({ channelIds, cursors }) =>
    bench.view.session.channels
      .filter(({ id }) => channelIds.includes(id))
      .map((channel) => {
        const shown = displayedAs(bench, channel)
        const [first, last] = cursors.map((time) => shown.nearestIndex(time)).sort((one, other) => one - other)
        const between = last > first ? shown.statistics(first, last + 1) : null
        return { channelId: channel.id, values: cursors.map((time) => valueNear(shown, time)), between }
      }),
  )
}) satisfies Feature
