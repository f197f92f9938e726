import { basename } from 'node:path'
import { z } from 'zod'
import type { Cycle } from '@shared/analysis/pressure/oscillometry/cycles'
import { refusal } from '@shared/analysis/pressure/oscillometry/refusals'
import { oscillometryOptions } from '@shared/analysis/pressure/oscillometry/result'
import * as api from '@shared/api/pressure/oscillometry'
import { UserError } from '@shared/util/errors'
import { mmHgPerUnit } from './cuff-channel'
import type { Channel } from '../../../recording/channel'
import { pressureChannels } from '../live-reading'
import type { Feature, View } from '../../../workbench/workbench'
import { WatchedCuff } from './watched-cuff'

const CUT_OFF = refusal('incomplete', 'The samples stopped during the cycle. Check the cable and the board.')
const MAX_KEPT = 200
/** A cycle that ended longer ago was found by reading the channel again, and is no new measurement. */
const FRESH_SECONDS = 10

// Version 2 adds the method `hycon`, so version 1 reads as it is.
const version = z.literal([1, 2]).transform(() => 2 as const)
const historyFile = z.object({ version, options: oscillometryOptions, results: z.array(api.keptResult) })

export default ((workbench) => {
  const file = workbench.store('oscillometry.json', historyFile, {
    version: 2,
    options: api.cuffOptions.initial,
    results: [],
  })
  const watched = new WeakMap<Channel, WatchedCuff>()

  function save(changes: Partial<z.infer<typeof historyFile>>): void {
    file.save({ ...file.value, ...changes })
    publish()
  }

  function publish(): void {
    workbench.api.publish(api.cuffOptions, file.value.options)
    workbench.api.publish(api.cuffHistory, file.value.results)
  }

  function watch(channel: Channel, { session }: View): WatchedCuff {
    const known = watched.get(channel)
    if (known?.setup === channel.setup) return known
    known?.stop()
    const fresh = new WatchedCuff(workbench, session, channel, known?.id)
    watched.set(channel, fresh)
    return fresh
  }

  /** False if the cycle gives no whole result. */
  function keep({ cuff, id: watchId }: WatchedCuff, cycle: Cycle | undefined, { session, live }: View): boolean {
    const { options, results } = file.value
    const { systolic, diastolic, mean, heartRate, phase, steps, warnings } = cuff.measure(cycle, options)
    if (!cycle || !systolic || !diastolic || !mean || !heartRate || !phase) return false
    const { label = '', simulated = false } = session.sources.get(cuff.channel.sourceId)?.description ?? {}
    const source = live || !workbench.replay ? (simulated ? 'Simulator' : label) : basename(workbench.replay.path)
    const id = `${live ? watchId : source}/${cuff.channel.id}/${Math.round(cycle.from)}`
    const measuredAt = new Date(
      session.startedAtMs === null ? Date.now() : session.startedAtMs + cycle.to * 1000,
    ).toISOString()
    const remarks = { stepwise: steps.length > 0, warnings: [...warnings] }
    const result = { id, measuredAt, source, systolic, diastolic, mean, heartRate, phase, options, ...remarks }
    save({ results: [result, ...results.filter((other) => other.id !== id)].slice(0, MAX_KEPT) })
    return true
  }

  function keepIfFinished(watcher: WatchedCuff, view: View): void {
    const { cycles, finder, channel } = watcher.cuff
    const cycle = cycles.at(-1)
    if (!cycle || !watcher.follower.caughtUp || watcher.handled === finder.lastChange) return
    if (watcher.isMeasuring(cycle, view) || channel.lastTime - finder.lastChange > FRESH_SECONDS) return
    watcher.handled = finder.lastChange
    keep(watcher, cycle, view)
  }

  function chosen(channelId: string, wanted: number | null) {
    const { view } = workbench
    const watcher = watch(view.session.channel(channelId), view)
    workbench.followers.pump()
    const { cycles } = watcher.cuff
    const index = wanted !== null && wanted < cycles.length ? wanted : watcher.indexAt(view.position)
    return { view, watcher, cycles, index, cycle: cycles.at(index) }
  }

  publish()
  workbench.onTick.add(() => {
    const view = workbench.liveView
    for (const channel of pressureChannels(view))
      if (mmHgPerUnit(channel) !== null) keepIfFinished(watch(channel, view), view)
  })
  workbench.api.handle(api.setCuffOptions, (options) => save({ options }))
  workbench.api.handle(api.forgetResults, ({ ids }) =>
    save({ results: file.value.results.filter(({ id }) => !ids.includes(id)) }),
  )
  workbench.api.handle(api.viewCuff, ({ channelId, index: wanted }) => {
    const { view, watcher, cycles, index, cycle } = chosen(channelId, wanted)
    if (!watcher.follower.caughtUp) return null
    const { cuff } = watcher
    const hasUnit = mmHgPerUnit(cuff.channel) !== null
    const counts = hasUnit ? null : cuff.outOfRange(file.value.options)
    if (counts) return { cycles: [], index: -1, measuring: false, hasUnit, result: counts, pressure: null }
    const trace = cycle && cuff.traceOf(cycle)
    const result = cuff.measure(cycle, file.value.options, trace)
    const pressure = trace ? { start: trace.start, values: trace.values } : null
    const measuring = watcher.isMeasuring(cycle, view)
    const isCutOff = result.refusal && result.systolic === null && watcher.isCutOff(cycle, view)
    return { cycles, index, measuring, hasUnit, result: isCutOff ? { ...result, ...CUT_OFF } : result, pressure }
  })
  workbench.api.handle(api.keepResult, ({ channelId, index }) => {
    const { view, watcher, cycle } = chosen(channelId, index)
    if (!keep(watcher, cycle, view)) throw new UserError('That measurement has no result to keep.')
  })
}) satisfies Feature
