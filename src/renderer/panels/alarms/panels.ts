import { Bell } from '@lucide/vue'
import { definePanels } from '../panel'
import AlarmBanner from './AlarmBanner.vue'
import AlarmsPage from './AlarmsPage.vue'

export default definePanels(
  { id: 'alarm-banner', title: 'Raised alarms', place: 'banner', order: 0, component: AlarmBanner },
  { id: 'alarms', title: 'Alarms', place: 'page', icon: Bell, order: 70, component: AlarmsPage },
)
