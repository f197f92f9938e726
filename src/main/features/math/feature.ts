import { FormulaError } from '@shared/analysis/math/parse'
import * as api from '@shared/api/math'
import { Cancelled, UserError } from '@shared/util/errors'
import { warningsOf } from '../../recording/math/bind-formula'
import type { Session } from '../../recording/session'
import { Job } from '../../system/job'
import type { Feature } from '../../workbench/workbench'
import { define, removal, summariseFormulas } from './definitions'

// A shorter backlog is cleared before a progress bar could be read.
const SHOWN_BACKLOG = 1_000_000

export default ((workbench) => {
  const { live } = workbench
  const busy = new WeakSet<Session>()
  const now = (): number => (workbench.replay ? workbench.view.position : live.now())

  /** Cancelling only hides the progress, since a channel that stopped short would mislead. */
  async function catchUp(session: Session): Promise<void> {
    const { formulas } = session
    busy.add(session)
    try {
      if (formulas.backlog < SHOWN_BACKLOG) await formulas.catchUp(new Job())
      else await workbench.activity.run('Computing channels', (job) => formulas.catchUp(job))
      busy.delete(session)
    } catch (error) {
      if (!(error instanceof Cancelled)) return workbench.report(error)
      await formulas.catchUp(new Job()).catch((failure) => workbench.report(failure))
      busy.delete(session)
    }
  }

  // With the bytes, so that a computed trace is as smooth as its inputs.
  live.onEntry.add(({ kind }) => {
    if (kind === 'bytes' && !busy.has(live.session)) live.session.formulas.step()
  })
  workbench.onTick.add(() => {
    for (const session of workbench.sessions) {
      const { formulas } = session
      if (formulas.step() && formulas.step() && !busy.has(session)) void catchUp(session)
      formulas.tell()
    }
    workbench.api.publish(api.formulas, summariseFormulas(workbench.view.session))
  })

  workbench.api.handle(api.checkFormula, (definition) => {
    try {
      const bound = define(workbench.view.session, definition)
      return { fault: null, unit: bound.program.unit, warnings: warningsOf(bound, definition.unit) }
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      return { fault: error.message, at: error instanceof FormulaError ? error.at : null }
    }
  })
  workbench.api.handle(api.putFormula, (definition) => {
    const { entry, inputs } = define(workbench.view.session, definition, now())
    workbench.annotate(entry)
    workbench.refresh()
    return { id: entry.channelId, inputId: inputs[0].id }
  })
  workbench.api.handle(api.removeFormula, ({ id }) => {
    workbench.annotate(removal(workbench.view.session, id, now()))
    workbench.refresh()
  })
}) satisfies Feature
