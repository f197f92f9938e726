import { definePanels } from '../../panel'
import ReadingsPanel from './ReadingsPanel.vue'

export default definePanels({
  id: 'hl168y-readings',
  title: 'Readings',
  place: 'bottom',
  order: 0,
  component: ReadingsPanel,
  when: ({ device }) => device === 'hl168y',
})
