import type { SourceSummary } from '@shared/api/session'
import { definePanels } from '../panel'
import LinkPanel from './LinkPanel.vue'
import WierPanel from './WierPanel.vue'

const when = ({ device }: SourceSummary): boolean => device === 'wier'

export default definePanels(
  { id: 'wier', title: 'WiER', place: 'side', order: 0, component: WierPanel, when },
  { id: 'wier-link', title: 'Link', place: 'bottom', order: 0, component: LinkPanel, when },
)
