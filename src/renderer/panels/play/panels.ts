import { file } from '../../state/session'
import { definePanels } from '../panel'
import PlayBanner from './PlayBanner.vue'
import PlayPanel from './PlayPanel.vue'

const holdsBytes = (): boolean => file.value?.format === 'mcap' || file.value?.format === 'bytes'

export default definePanels(
  { id: 'play', title: 'Send to a port', place: 'bottom', order: 90, component: PlayPanel, when: holdsBytes },
  { id: 'playing', title: 'Playback to a port', place: 'banner', order: 80, component: PlayBanner },
)
