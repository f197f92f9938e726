import { selectedChannel } from '../../state/session'
import { definePanels } from '../panel'
import FilterPanel from './FilterPanel.vue'

export default definePanels({
  id: 'filter',
  title: 'Filter',
  place: 'side',
  order: 22,
  component: FilterPanel,
  when: () => selectedChannel.value !== undefined,
})
