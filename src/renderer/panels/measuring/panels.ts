import { definePanels } from '../panel'
import IntervalsPanel from './IntervalsPanel.vue'
import { measuredChannels } from './measured-channels'

export default definePanels({
  id: 'intervals',
  title: 'Intervals',
  place: 'bottom',
  order: 32,
  component: IntervalsPanel,
  when: () => measuredChannels.value.length > 0,
})
