import { z } from 'zod'
import * as api from '@shared/api/pressure/records'
import type { LinkRequest } from '@shared/api/sources'
import { type Calibration, calibrationIn, withCalibration } from '@shared/model/calibration'
import { CalibrationStore } from '../../../workbench/calibrations/calibration-store'
import type { LiveSource } from '../../../workbench/live/live-source'
import type { Workbench } from '../../../workbench/workbench'
import { identityOf } from '../../sources/remembered'

const lastUsedFile = z.object({
  version: z.literal(1),
  /** By the hardware's identity, then by the channel's declared name: the id of a calibration. */
  boards: z.record(z.string(), z.record(z.string(), z.string())),
})

/** Remembers which calibration was in force on which board. It is only ever offered: the sensor may have been changed. */
export function offerLastUsed(workbench: Workbench): void {
  const { live } = workbench
  const store = CalibrationStore.of(workbench)
  const file = workbench.store('calibrated-boards.json', lastUsedFile, { version: 1, boards: {} })
  const seen = new WeakMap<LiveSource, { identity: Promise<string>; ids: Map<string, string | undefined> }>()

  async function remember(source: LiveSource, channel: string, id: string | undefined): Promise<void> {
    // A channel that starts out with none has not had its calibration taken off.
    if (seen.get(source)?.ids.get(channel) === id) return
    const known = seen.get(source) ?? { identity: identityOf(source.request), ids: new Map() }
    seen.set(source, known)
    known.ids.set(channel, id)
    const identity = await known.identity
    const { [channel]: _replaced, ...others } = file.value.boards[identity] ?? {}
    file.save({ version: 1, boards: { ...file.value.boards, [identity]: id ? { ...others, [channel]: id } : others } })
  }

  async function lastUsed(link: LinkRequest): Promise<{ channel: string; record: Calibration }[]> {
    const ids = Object.entries(file.value.boards[await identityOf(link)] ?? {})
    return ids.filter(([, id]) => store.has(id)).map(([channel, id]) => ({ channel, record: store.get(id) }))
  }

  live.onEntry.add((entry) => {
    if (entry.kind !== 'setup') return
    const source = live.sources.get(entry.channelId.split('/')[0])
    const record = calibrationIn(entry.setup)
    if (!source || source.simulated || (record && record.quantity !== 'pressure')) return
    remember(source, entry.channelId.slice(source.id.length + 1), record?.id).catch((error) => workbench.report(error))
  })
  workbench.api.handle(api.lastUsedCalibrations, ({ link }) => lastUsed(link))
  workbench.api.handle(api.applyLastUsed, async ({ sourceId }) => {
    // By id, since the board may not have sent the channel yet.
    for (const { channel, record } of await lastUsed(live.source(sourceId).request)) {
      const channelId = `${sourceId}/${channel}`
      const setup = withCalibration(live.session.setups.get(channelId) ?? {}, record)
      live.submit({ kind: 'setup', time: live.now(), channelId, setup })
    }
    workbench.refresh()
  })
}
