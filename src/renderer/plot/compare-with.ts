import { openReference, pairReference, REFERENCE_PREFIX } from '@shared/api/compare'
import type { OpenOptions } from '@shared/api/files'
import { call } from '../host/workbench'
import { showPanel } from '../state/panes'
import { viewEnd } from './navigation'
import { plot } from './plot-state'

export const spanInView = (): { from: number; to: number } => ({ from: viewEnd() - plot.span, to: viewEnd() })

/** Undoes the user's placing and hiding of these channels, so that they go with their partners. */
function release(isReleased: (channelId: string) => boolean): void {
  plot.layout.lanes = plot.layout.lanes
    .map((lane) => ({ ...lane, channelIds: lane.channelIds.filter((id) => !isReleased(id)) }))
    .filter(({ channelIds }) => channelIds.length > 0)
  for (const settings of [plot.layout.shown, plot.layout.scales])
    for (const id of Object.keys(settings).filter(isReleased)) settings[id] = undefined
}

export function showComparePanel(): void {
  showPanel('side', 'compare')
}

export async function compareWith(path: string, options: OpenOptions = {}): Promise<void> {
  await call(openReference, { path, options, inView: spanInView() })
  release((id) => id.startsWith(REFERENCE_PREFIX))
  showComparePanel()
}

export async function pair(channelId: string, partnerId: string | null): Promise<void> {
  await call(pairReference, { channelId, partnerId })
  release((id) => id === channelId)
}
