import type { OpenOptions } from '@shared/api/files'
import { allDevices, settingsFor } from '../registry'

export type Settings = NonNullable<OpenOptions['settings']>

/** Whether the device's settings extend those of text lines. */
function readsLines(id: string): boolean {
  const device = allDevices.find((candidate) => candidate.id === id)
  return device !== undefined && 'findClocks' in settingsFor(device, {})
}

/** The first release's recordings lack these settings. They keep their channels, clocks and counters too, and names. */
export const recordedSettings = (device: string, settings: Settings): Settings =>
  readsLines(device) ? { findClocks: false, wholeLabels: true, ...settings } : settings

/** A rate that the user states for a file is that of the sketch's loop, so a label that comes less often is slower. */
export const withStatedRate = (device: string, settings: Settings, rate: number | undefined): Settings =>
  rate !== undefined && readsLines(device) ? { ...settings, rate } : settings
