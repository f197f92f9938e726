import { benchChecks, dropResponsePoint, runCheck, stopCheck } from '@shared/api/bench-checks'
import type { LiveSource } from '../../workbench/live/live-source'
import type { Feature } from '../../workbench/workbench'
import { Checker } from './checker'

export default ((workbench) => {
  const checkers = new WeakMap<LiveSource, Checker>()
  const checkerOf = (sourceId: string): Checker => {
    const source = workbench.live.source(sourceId)
    const checker = checkers.get(source) ?? new Checker(workbench.live, source)
    checkers.set(source, checker)
    return checker
  }

  workbench.api.handle(runCheck, ({ sourceId, kind }) => checkerOf(sourceId).run(kind))
  workbench.api.handle(stopCheck, ({ sourceId }) => checkerOf(sourceId).stop())
  workbench.api.handle(dropResponsePoint, ({ sourceId, frequency }) => checkerOf(sourceId).dropPoint(frequency))
  workbench.onTick.add(() => {
    const statuses = [...workbench.live.sources].map(([id, source]) => [id, checkers.get(source)?.status()] as const)
    workbench.api.publish(benchChecks, Object.fromEntries(statuses))
  })
}) satisfies Feature
