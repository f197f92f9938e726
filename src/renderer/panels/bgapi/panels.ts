import type { SourceSummary } from '@shared/api/session'
import { definePanels } from '../panel'
import MessagesPanel from './MessagesPanel.vue'
import ModuleBanner from './ModuleBanner.vue'
import ModulePanel from './ModulePanel.vue'
import SendPanel from './SendPanel.vue'

const when = ({ device }: SourceSummary): boolean => device === 'bgapi'
const canSend = (source: SourceSummary): boolean =>
  when(source) && (source.link?.request.kind === 'serial' || source.link?.request.kind === 'simulator')

export default definePanels(
  { id: 'bgapi-module', title: 'Module', place: 'side', order: 0, component: ModulePanel, when },
  { id: 'bgapi-send', title: 'Send', place: 'side', order: 1, component: SendPanel, when: canSend },
  { id: 'bgapi-messages', title: 'Messages', place: 'bottom', order: 11, component: MessagesPanel, when },
  { id: 'bgapi-advice', title: 'BGAPI', place: 'banner', order: 93, component: ModuleBanner },
)
