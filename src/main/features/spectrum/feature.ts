import { fetchSpectrum } from '@shared/api/spectrum'
import { timeBaseFault } from '../measuring/rates'
import { displayedAs } from '../plot/plot-frame'
import type { Feature } from '../../workbench/workbench'
import { pairedSpectra, spanSpectrum } from './span-spectrum'

export default ((workbench) => {
  workbench.api.handle(fetchSpectrum, ({ channelId, referenceId, from, to, size }) => {
    const channel = workbench.view.session.channel(channelId)
    const fault = timeBaseFault(channel)
    if (fault) return fault
    const shown = displayedAs(workbench, channel)
    const reference = workbench.overlays.find(({ id }) => id === referenceId)
    const paired = reference && (timeBaseFault(reference) ?? pairedSpectra(shown, reference, { from, to }, size))
    if (typeof paired === 'object') return paired
    const alone = spanSpectrum(shown, from, to, size)
    return typeof alone === 'string' ? alone : { ...alone, reference: paired }
  })
}) satisfies Feature
