import { definePanels } from '../panel'
import SourcePanel from './SourcePanel.vue'

export default definePanels({ id: 'source', title: 'Source', place: 'side', order: 10, component: SourcePanel })
