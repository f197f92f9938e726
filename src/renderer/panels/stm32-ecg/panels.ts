import { definePanels } from '../panel'
import RunPanel from './RunPanel.vue'

export default definePanels({
  id: 'stm32-run',
  title: 'Run',
  place: 'side',
  order: 0,
  component: RunPanel,
  when: ({ device, link }) => device === 'stm32-ecg' && link !== null,
})
