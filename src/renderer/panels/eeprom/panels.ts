import type { SourceSummary } from '@shared/api/session'
import { file } from '../../state/session'
import { definePanels } from '../panel'
import CapturePanel from './CapturePanel.vue'
import MemoryPanel from './MemoryPanel.vue'

const hasMemory = ({ device }: SourceSummary): boolean => device === 'eeprom' || device === 'hl168y'

export default definePanels(
  { id: 'eeprom-map', title: 'Memory', place: 'bottom', order: 1, component: MemoryPanel, when: hasMemory },
  {
    id: 'sigrok',
    title: 'Capture',
    place: 'side',
    order: 0,
    component: CapturePanel,
    when: () => file.value?.format === 'sigrok',
  },
)
