import { Gauge } from '@lucide/vue'
import { channels } from '../../state/session'
import { definePanels } from '../panel'
import PressurePage from './PressurePage.vue'
import SensorPanel from './SensorPanel.vue'

export default definePanels(
  { id: 'pressure', title: 'Pressure', place: 'page', icon: Gauge, order: 10, component: PressurePage },
  {
    id: 'pressure-sensor',
    title: 'Cuff',
    place: 'side',
    order: 0,
    component: SensorPanel,
    when: ({ id }) => channels.value.some(({ sourceId, role }) => sourceId === id && role === 'pressure'),
  },
)
