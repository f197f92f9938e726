import { definePanels } from '../../panel'
import RegistersPage from './RegistersPage.vue'

export default definePanels({ id: 'registers', title: 'Registers', place: 'page', order: 2, component: RegistersPage })
