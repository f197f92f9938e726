import { definePanels } from '../../panel'
import { selectedChannel } from '../../../state/session'
import ChannelPanel from './ChannelPanel.vue'

export default definePanels({
  id: 'channel',
  title: 'Channel',
  place: 'side',
  order: 20,
  component: ChannelPanel,
  when: () => selectedChannel.value !== undefined,
})
