import { type Calibration, calibrationIn, withCalibration } from '@shared/model/calibration'
import type { Channel } from '../../recording/channel'
import type { Workbench } from '../workbench'
import { CalibrationStore } from './calibration-store'

/** Puts it in force on a channel, live or in the opened file. */
export function applyTo(bench: Workbench, channel: Channel, record: Calibration | null): void {
  const change = { kind: 'setup', channelId: channel.id, setup: withCalibration(channel.setup, record) } as const
  if (!bench.live.session.channels.includes(channel)) return bench.annotate({ ...change, time: bench.view.position })
  bench.live.submit({ ...change, time: bench.live.now() })
  bench.refresh()
}

/** Stores a changed record, and renews the copies that live channels carry into recordings. */
export function amend(bench: Workbench, record: Calibration): void {
  CalibrationStore.of(bench).put(record)
  for (const channel of bench.live.session.channels)
    if (calibrationIn(channel.setup)?.id === record.id) applyTo(bench, channel, record)
}
