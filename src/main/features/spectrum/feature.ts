import { fetchSpectrum } from '@shared/api/spectrum'
import { timeBaseFault } from '../measuring/rates'
import { displayedAs } from '../plot/plot-frame'
import type { Feature } from '../../workbench/workbench'
import { spanSpectrum } from './span-spectrum'

export default ((workbench) => {
  workbench.api.handle(fetchSpectrum, ({ channelId, from, to, size }) => {
    const channel = workbench.view.session.channel(channelId)
    return timeBaseFault(channel) ?? spanSpectrum(displayedAs(workbench, channel), from, to, size)
  })
}) satisfies Feature
