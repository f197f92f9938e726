import { reference } from '../../state/compare'
import { definePanels } from '../panel'
import ComparePanel from './ComparePanel.vue'

export default definePanels({
  id: 'compare',
  title: 'Compare',
  place: 'side',
  order: 90,
  component: ComparePanel,
  when: () => reference.value !== null,
})
