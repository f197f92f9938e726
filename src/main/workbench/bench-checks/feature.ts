import { benchChecks, dropResponsePoint, runCheck, stopCheck } from '@shared/api/bench-checks'
import type { LiveSource } from '../live/live-source'
import type { Feature } from '../workbench'
import { Checker } from './checker'

export default ((bench) => {
  const checkers = new WeakMap<LiveSource, Checker>()
  const checkerOf = (sourceId: string): Checker => {
    const source = bench.live.source(sourceId)
    const checker = checkers.get(source) ?? new Checker(bench.live, source)
    checkers.set(source, checker)
    return checker
  }

  bench.api.handle(runCheck, ({ sourceId, kind }) => checkerOf(sourceId).run(kind))
  bench.api.handle(stopCheck, ({ sourceId }) => checkerOf(sourceId).stop())
  bench.api.handle(dropResponsePoint, ({ sourceId, frequency }) => checkerOf(sourceId).dropPoint(frequency))
  bench.onTick.add(() => {
    const statuses = [...bench.live.sources].map(([id, source]) => [id, checkers.get(source)?.status()] as const)
    bench.api.publish(benchChecks, Object.fromEntries(statuses))
  })
}) satisfies Feature
