import { definePanels } from '../panel'
import ChipPanel from './ChipPanel.vue'

export default definePanels({
  id: 'ads1292r',
  title: 'Chip',
  place: 'side',
  order: 0,
  component: ChipPanel,
  when: ({ device }) => device === 'ads1292r',
})
