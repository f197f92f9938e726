import * as api from '@shared/api/wier'
import { UserError } from '@shared/util/errors'
import type { Session } from '../../recording/session'
import { EventFilter } from '../traffic/event-filter'
import type { Feature } from '../../workbench/workbench'
import { linkHistory } from './link-quality'
import { RangeTest } from './range-test'
import { wierReadings } from './readings'

const rangeEvents = new WeakMap<Session, EventFilter>()

async function rangeResults(session: Session, sourceId: string): Promise<api.RangeResult[]> {
  const filter = rangeEvents.get(session) ?? new EventFilter('type:range', session.events)
  rangeEvents.set(session, filter)
  await filter.advanceWhile(() => !session.closed)
  if (session.closed) return []
  return filter.matches
    .map((index) => session.events.at(index))
    .flatMap((event) => (event.type === 'range' && event.sourceId === sourceId ? [event.fields] : []))
}

export default ((workbench) => {
  const { live } = workbench
  const tests = new Map<string, RangeTest>()
  const cancelTest = (sourceId: string): void => {
    tests.get(sourceId)?.cancel()
    tests.delete(sourceId)
  }

  workbench.readingProviders.push((view) =>
    [...view.session.sources.values()].flatMap((source) =>
      source.description.device === 'wier' ? wierReadings(source, view) : [],
    ),
  )
  workbench.api.handle(api.linkHistory, ({ sourceId, seconds }) => {
    const { session, position } = workbench.view
    const source = session.sources.get(sourceId)
    const connected = !workbench.replay && live.connected.some(({ id }) => id === sourceId)
    const to = connected ? live.now() : position
    return source ? linkHistory(session, source, Math.max(0, to - (seconds ?? Infinity)), to) : []
  })
  workbench.api.handle(api.startRange, ({ sourceId, label }) => {
    if (tests.has(sourceId)) throw new UserError('A measurement is running already.')
    tests.set(sourceId, new RangeTest(live, live.source(sourceId), label, () => tests.delete(sourceId)))
  })
  workbench.api.handle(api.cancelRange, ({ sourceId }) => cancelTest(sourceId))
  workbench.api.handle(api.rangeResults, ({ sourceId }) => rangeResults(workbench.view.session, sourceId))
  workbench.onTick.add(() => {
    for (const [sourceId, test] of tests) {
      if (test.valid) continue
      cancelTest(sourceId)
      workbench.activity.notify(
        'warning',
        'The range measurement was dropped, as the stream was stopped or its rate changed.',
      )
    }
    workbench.api.publish(
      api.runningRanges,
      [...tests.values()].map((test) => test.status()),
    )
  })
  return () => [...tests.keys()].forEach(cancelTest)
}) satisfies Feature
