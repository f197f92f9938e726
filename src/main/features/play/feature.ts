import { basename } from 'node:path'
import * as api from '@shared/api/play'
import { Cancelled, UserError } from '@shared/util/errors'
import { Job } from '../../system/job'
import type { Feature } from '../../workbench/workbench'
import { Player } from './player'

export default ((workbench) => {
  let last: { name: string; player: Player; job: Job; state: api.PlayStatus['state'] } | null = null
  const stop = (): void => last?.job.cancel()

  workbench.workProviders.push(() => (last?.state === 'sending' ? 'the playback to a port' : null))
  workbench.onTick.add(() =>
    workbench.api.publish(api.playStatus, last && { name: last.name, state: last.state, ...last.player.progress }),
  )
  workbench.api.handle(api.stopPlaying, stop)
  workbench.api.handle(api.playFile, async (options) => {
    const path = workbench.replay?.path
    if (path === undefined) throw new UserError('Open the recording that is to be sent.')
    if (last?.state === 'sending') throw new UserError(`${last.name} is still being sent. Stop that first.`)
    const job = new Job()
    const run = (last = {
      name: basename(path),
      player: new Player(options, workbench.clock, job),
      job,
      state: 'sending' as api.PlayStatus['state'],
    })
    try {
      await run.player.play(path)
      run.state = 'done'
    } catch (error) {
      run.state = 'stopped'
      if (!(error instanceof Cancelled)) throw error
    }
  })
  return stop
}) satisfies Feature
