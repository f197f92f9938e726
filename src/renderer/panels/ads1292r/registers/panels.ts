import { Cpu } from '@lucide/vue'
import { definePanels } from '../../panel'
import RegistersPage from './RegistersPage.vue'

export default definePanels({
  id: 'registers',
  title: 'Registers',
  place: 'page',
  icon: Cpu,
  order: 2,
  component: RegistersPage,
})
