import * as api from '@shared/api/pulse'
import { UserError } from '@shared/util/errors'
import { MeasuredChannels } from '../measuring/measured-channels'
import type { Feature, View } from '../../workbench/workbench'
import { Glucose } from './glucose'
import { OPTICAL_DENSITY } from './light-readings'
import { Monitor } from './monitor'
import { pulseReadings } from './pulse-readings'
import { temperatureReadings } from './temperature'

const monitorsOf = ({ session }: View): Monitor[] =>
  [...session.sources.values()].map((source) => new Monitor(session, source))

export default ((workbench) => {
  const glucose = new Glucose(workbench)
  const channels = MeasuredChannels.on(workbench)

  workbench.readingProviders.push((view) =>
    monitorsOf(view).flatMap((monitor) => [
      ...pulseReadings(view, monitor, channels, monitor.isDevice ? glucose.fitFor(monitor) : null),
      ...temperatureReadings(view, monitor),
    ]),
  )

  // The fit in force goes into the settings, and with them into the recording.
  workbench.onTick.add(() => {
    for (const monitor of monitorsOf(workbench.liveView).filter(({ isDevice }) => isDevice)) {
      const glucoseFit = glucose.storedFit(monitor)
      if (glucoseFit?.id !== monitor.settings.glucoseFit?.id)
        workbench.live.source(monitor.source.id).configure({ glucoseFit })
    }
  })

  function shownMonitor(sourceId: string): Monitor {
    const monitor = monitorsOf(workbench.view).find(({ source, isDevice }) => isDevice && source.id === sourceId)
    if (!monitor) throw new UserError('That source is not a pulse monitor.')
    return monitor
  }

  function densityNow(sourceId: string): number {
    const reading = workbench
      .readings(workbench.view)
      .find((one) => one.sourceId === sourceId && one.quantity === OPTICAL_DENSITY.quantity)
    if (!reading?.value)
      throw new UserError(`There is no optical density now. ${reading?.reason ?? 'No column has a pulse.'}`)
    return reading.value
  }

  workbench.api.handle(api.glucoseState, ({ sourceId }) => glucose.state(shownMonitor(sourceId)))
  workbench.api.handle(api.addGlucoseReference, ({ sourceId, reference, raw }) =>
    glucose.add(shownMonitor(sourceId), reference, raw ?? densityNow(sourceId)),
  )
  workbench.api.handle(api.removeGlucoseReference, ({ id }) => glucose.remove(id))
  workbench.api.handle(api.fitGlucose, ({ sourceId }) => {
    glucose.fit(shownMonitor(sourceId))
    workbench.refresh()
  })
}) satisfies Feature
