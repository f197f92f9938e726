import { definePanels } from '../panel'
import BoardPanel from './BoardPanel.vue'

export default definePanels({
  id: 'protocentral',
  title: 'Board',
  place: 'side',
  order: 0,
  component: BoardPanel,
  when: ({ device }) => device === 'protocentral',
})
