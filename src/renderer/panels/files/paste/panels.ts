import { definePanels } from '../../panel'
import PastePage from './PastePage.vue'

export default definePanels({ id: 'paste', title: 'Paste a log', place: 'page', order: 90, component: PastePage })
