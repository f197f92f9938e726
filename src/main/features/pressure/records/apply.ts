import { type Calibration, calibration, calibrationIn, withCalibration } from '@shared/model/calibration'
import type { Channel } from '../../../recording/channel'
import type { Workbench } from '../../../workbench/workbench'
import { CalibrationStore } from '../../../workbench/calibrations/calibration-store'

/** Puts it in force on a channel, live or in the opened file. */
export function applyTo(workbench: Workbench, channel: Channel, record: Calibration | null): void {
  const change = { kind: 'setup', channelId: channel.id, setup: withCalibration(channel.setup, record) } as const
  if (!workbench.live.session.channels.includes(channel))
    return workbench.annotate({ ...change, time: workbench.view.position })
  workbench.live.submit({ ...change, time: workbench.live.now() })
  workbench.refresh()
}

const contentOf = (record: Calibration): string => JSON.stringify(calibration.parse(record))

/** Stores a changed record as its next revision, and renews the copies that live channels carry into recordings. */
export function amend(workbench: Workbench, changed: Calibration): void {
  const store = CalibrationStore.of(workbench)
  const before = store.has(changed.id) ? store.get(changed.id) : null
  if (before && contentOf(before) === contentOf(changed)) return
  const number = ((before ?? changed).revision?.number ?? 1) + 1
  const record = { ...changed, revision: { number, at: new Date().toISOString() } }
  store.put(record)
  for (const channel of workbench.live.session.channels)
    if (calibrationIn(channel.setup)?.id === record.id) applyTo(workbench, channel, record)
}
