import { Library } from '@lucide/vue'
import { definePanels } from '../../panel'
import LibraryPage from './LibraryPage.vue'

export default definePanels({
  id: 'library',
  title: 'Recordings',
  place: 'page',
  icon: Library,
  order: 1,
  component: LibraryPage,
})
