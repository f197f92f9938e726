import { definePanels } from '../panel'
import TrafficPanel from './TrafficPanel.vue'

export default definePanels({ id: 'traffic', title: 'Traffic', place: 'bottom', order: 10, component: TrafficPanel })
