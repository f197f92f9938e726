import { basename } from 'node:path'
import * as api from '@shared/api/pressure/manifold'
import { boardFinding } from '@shared/reports/pressure/board-command'
import { UserError } from '@shared/util/errors'
import { CalibrationStore } from '../../../workbench/calibrations/calibration-store'
import type { Feature } from '../../../workbench/workbench'
import { applyTo } from '../records/apply'
import { changesItsMeaning } from './channels'
import type { ManifoldRun } from './manifold-run'
import { planRun } from './plan-run'

export default ((workbench) => {
  const store = CalibrationStore.of(workbench)
  let run: ManifoldRun | null = null
  let started: { plan: api.ManifoldPlan; at: number } | null = null

  function unsaved(): ManifoldRun {
    if (!run) throw new UserError('No hands-free calibration is under way.')
    if (run.saved) throw new UserError('The calibration is saved already.')
    return run
  }
  const hasPoints = (): boolean => run !== null && !run.saved && run.holds.taken.length > 0

  workbench.onTick.add(() => started && run?.advance(workbench.clock.now() - started.at))
  workbench.workProviders.push(() => (run?.isTaking ? 'the hands-free calibration' : null))

  workbench.api.handle(api.startManifold, async (plan) => {
    if (hasPoints()) throw new UserError('A calibration is under way. Save or cancel it first.')
    const planned = planRun(workbench, plan)
    const { replay } = workbench
    if (replay)
      await workbench.activity.run('Finding the holds', (job) =>
        planned.read(basename(replay.path), replay.session, job),
      )
    else planned.listen(workbench.live)
    run = planned
    started = { plan, at: workbench.clock.now() }
  })
  workbench.api.handle(api.manifoldStatus, () => {
    if (!run || !started) return null
    const status = { ...run.status(), plan: started.plan }
    if (!status.saved) return status
    // As they are stored now: a leak test, details or a command may have been added.
    const sensors = status.sensors.map((sensor) =>
      sensor.record && store.has(sensor.record.id) ? { ...sensor, record: store.get(sensor.record.id) } : sensor,
    )
    return { ...status, sensors }
  })
  workbench.api.handle(api.changeManifold, ({ fit, details, limit, saving }) => {
    unsaved().saving = saving ?? unsaved().saving
    const { facts } = unsaved()
    unsaved().facts = {
      ...facts,
      fit: fit ?? facts.fit,
      details: details ?? facts.details,
      limit: facts.procedure?.errorLimit ?? limit ?? facts.limit,
    }
  })
  workbench.api.handle(api.confirmManifoldPoint, ({ reference, sure }) => ({
    doubt: unsaved().confirm(reference, sure),
  }))
  workbench.api.handle(api.removeManifoldPoint, ({ key }) => unsaved().remove(key))
  workbench.api.handle(api.saveManifold, () => {
    const { outcomes, channels } = unsaved()
    const records = outcomes.flatMap(({ record }) => record ?? [])
    if (records.length === 0) throw new UserError('There is nothing to save yet: no sensor has a line.')
    store.put(...records)
    unsaved().saved = outcomes
    outcomes.forEach(({ record }, at) => {
      const session = workbench.sessions.find((one) => one.channels.includes(channels[at]))
      const fits = session && (session === workbench.live.session || !changesItsMeaning(session, channels[at]))
      // Readings that turned out to be no pressures must not be shown as such.
      if (record && fits && boardFinding(record)?.took !== false) applyTo(workbench, channels[at], record)
    })
  })
  workbench.api.handle(api.closeManifold, () => void (run = null))
}) satisfies Feature
