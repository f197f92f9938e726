import { tableState } from '@shared/protocols/gatt/decoder'
import { stateOf } from '../../state/session'
import { definePanels } from '../panel'
import GattPanel from './GattPanel.vue'

const browser = { title: 'GATT', place: 'bottom', component: GattPanel } as const

// It is the main panel of a plain peripheral, and an extra of any other BLE device.
export default definePanels(
  { ...browser, id: 'gatt', order: 0, when: ({ device }) => device === 'gatt' },
  {
    ...browser,
    id: 'gatt-extra',
    order: 30,
    when: (source) => source.device !== 'gatt' && stateOf(source, tableState) !== undefined,
  },
)
