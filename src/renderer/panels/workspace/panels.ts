import { definePanels } from '../panel'
import RestoredFilters from './RestoredFilters.vue'

export default definePanels({
  id: 'restored-filters',
  title: 'Restored filters',
  place: 'banner',
  order: 90,
  component: RestoredFilters,
})
