import { PPG_MONITOR } from '@shared/protocols/ppg-monitor/settings'
import { channels } from '../../state/session'
import { definePanels } from '../panel'
import PulsePanel from './PulsePanel.vue'

export default definePanels({
  id: 'pulse',
  title: 'Pulse',
  place: 'side',
  order: 0,
  component: PulsePanel,
  when: ({ id, device }) =>
    device === PPG_MONITOR || channels.value.some(({ sourceId, role }) => sourceId === id && role === 'ppg'),
})
