import { fetchFrame, measureCursors, plotChanged, plotSettled, setPlotPaused } from '@shared/api/plot'
import type { Feature } from '../../workbench/workbench'
import { cursorValues } from './cursor-values'
import { publishLatestValues } from './latest-values'
import { displayedAs, buildPlotFrame } from './plot-frame'

// Where new data comes with each frame and frames this close together, announcing it would only double the messages.
const FLOWING_SECONDS = 0.05

export default ((workbench) => {
  let changes = 0
  let awaited = true
  let changedSinceFrame = false
  let lastFrameAt = -Infinity
  const announce = (): void => {
    changedSinceFrame = true
    if (awaited) workbench.api.publish(plotChanged, ++changes)
    awaited = false
  }
  workbench.live.onEntry.add(() => workbench.replay ?? announce())

  // Marks and filtered copies of a long channel appear as they are worked out.
  let samplesFollowed = 0
  let wasBehind = false
  let settled = 0
  workbench.onTick.add(() => {
    if (samplesFollowed !== workbench.followers.samplesFollowed) announce()
    samplesFollowed = workbench.followers.samplesFollowed
    if (wasBehind && workbench.followers.caughtUp) workbench.api.publish(plotSettled, ++settled)
    wasBehind = !workbench.followers.caughtUp
  })

  workbench.api.handle(fetchFrame, (viewport) => {
    const now = workbench.clock.now()
    const flowing = workbench.replay?.playing || (changedSinceFrame && now - lastFrameAt < FLOWING_SECONDS)
    awaited ||= !flowing
    changedSinceFrame = false
    lastFrameAt = now
    // Filtered copies catch up first, so that they lag the port no more than raw traces do.
    workbench.followers.keepUp()
    return { ...buildPlotFrame(workbench, viewport), flowing }
  })
  workbench.api.handle(setPlotPaused, ({ paused }) => {
    workbench.plotPaused = paused
    workbench.refresh()
  })
  workbench.api.onUnsubscribe.add(() => (workbench.plotPaused = false))
  publishLatestValues(workbench)
  workbench.api.handle(measureCursors, ({ channelIds, cursors }) =>
    [...workbench.view.session.channels, ...workbench.overlays]
      .filter(({ id }) => channelIds.includes(id))
      .map((channel) => ({ channelId: channel.id, ...cursorValues(displayedAs(workbench, channel), cursors) })),
  )
}) satisfies Feature
