import { definePanels } from '../../panel'
import LibraryPage from './LibraryPage.vue'

export default definePanels({ id: 'library', title: 'Recordings', place: 'page', order: 1, component: LibraryPage })
