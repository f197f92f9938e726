import { definePanels } from '../../panel'
import { deviceOf } from '../../../state/session'
import ConsolePanel from './ConsolePanel.vue'

export default definePanels({
  id: 'console',
  title: 'Console',
  place: 'bottom',
  order: 20,
  component: ConsolePanel,
  when: ({ link, device }) => link !== null && (deviceOf(device)?.links.includes('serial') ?? false),
})
