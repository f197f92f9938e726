import { definePanels } from '../panel'
import TableBanner from './TableBanner.vue'

export default definePanels({ id: 'table', title: 'Table layout', place: 'banner', order: 90, component: TableBanner })
