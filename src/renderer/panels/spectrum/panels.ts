import { selectedChannel } from '../../state/session'
import { definePanels } from '../panel'
import SpectrumPanel from './SpectrumPanel.vue'

export default definePanels({
  id: 'spectrum',
  title: 'Spectrum',
  place: 'bottom',
  order: 30,
  component: SpectrumPanel,
  when: () => selectedChannel.value !== undefined,
})
