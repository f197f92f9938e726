import { NotebookPen } from '@lucide/vue'
import { definePanels } from '../panel'
import LoggingPage from './LoggingPage.vue'

export default definePanels({
  id: 'logging',
  title: 'Logging',
  place: 'page',
  icon: NotebookPen,
  order: 71,
  component: LoggingPage,
})
