import { CHECKS_BY_DEVICE } from '@shared/api/bench-checks'
import { definePanels } from '../panel'
import ChecksPanel from './ChecksPanel.vue'

export default definePanels({
  id: 'bench-checks',
  title: 'Checks',
  place: 'side',
  order: 1,
  component: ChecksPanel,
  when: ({ device, link }) => link !== null && CHECKS_BY_DEVICE[device ?? ''] !== undefined,
})
