import { channels } from '../../state/session'
import { definePanels } from '../panel'
import { formulas } from './math-state'
import MathPanel from './MathPanel.vue'

export default definePanels({
  id: 'math',
  title: 'Math',
  place: 'side',
  order: 23,
  component: MathPanel,
  when: () => channels.value.length + formulas.value.length > 0,
})
