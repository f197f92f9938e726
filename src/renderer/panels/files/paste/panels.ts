import { ClipboardPaste } from '@lucide/vue'
import { definePanels } from '../../panel'
import PastePage from './PastePage.vue'

export default definePanels({
  id: 'paste',
  title: 'Paste a log',
  place: 'page',
  icon: ClipboardPaste,
  order: 90,
  component: PastePage,
})
