import * as api from '@shared/api/glucose'
import { UserError } from '@shared/util/errors'
import { MeasuredChannels } from '../measuring/measured-channels'
import type { Feature, View } from '../workbench'
import { Glucose } from './glucose'
import { OPTICAL_DENSITY } from './light-readings'
import { Monitor } from './monitor'
import { pulseReadings } from './pulse-readings'
import { temperatureReadings } from './temperature'

const monitorsOf = ({ session }: View): Monitor[] =>
  [...session.sources.values()].map((source) => new Monitor(session, source))

export default ((bench) => {
  const glucose = new Glucose(bench)
  const channels = MeasuredChannels.on(bench)

  bench.readingProviders.push((view) =>
    monitorsOf(view).flatMap((monitor) => [
      ...pulseReadings(view, monitor, channels, monitor.isDevice ? glucose.fitFor(monitor) : null),
      ...temperatureReadings(view, monitor),
    ]),
  )

  // The fit in force goes into the settings, and with them into the recording.
  bench.onTick.add(() => {
    for (const monitor of monitorsOf(bench.liveView).filter(({ isDevice }) => isDevice)) {
      const glucoseFit = glucose.storedFit(monitor)
      if (glucoseFit?.id !== monitor.settings.glucoseFit?.id)
        bench.live.source(monitor.source.id).configure({ glucoseFit })
    }
  })

  function shownMonitor(sourceId: string): Monitor {
    const monitor = monitorsOf(bench.view).find(({ source, isDevice }) => isDevice && source.id === sourceId)
    if (!monitor) throw new UserError('That source is not a pulse monitor.')
    return monitor
  }

  function densityNow(sourceId: string): number {
    const reading = bench
      .readings(bench.view)
      .find((one) => one.sourceId === sourceId && one.quantity === OPTICAL_DENSITY.quantity)
    if (!reading?.value)
      throw new UserError(`There is no optical density now. ${reading?.reason ?? 'No column has a pulse.'}`)
    return reading.value
  }

  bench.api.handle(api.glucoseState, ({ sourceId }) => glucose.state(shownMonitor(sourceId)))
  bench.api.handle(api.addGlucoseReference, ({ sourceId, reference, raw }) =>
    glucose.add(shownMonitor(sourceId), reference, raw ?? densityNow(sourceId)),
  )
  bench.api.handle(api.removeGlucoseReference, ({ id }) => glucose.remove(id))
  bench.api.handle(api.fitGlucose, ({ sourceId }) => {
    glucose.fit(shownMonitor(sourceId))
    bench.refresh()
  })
}) satisfies Feature
