import type { LinkForm } from '../link-form'
import BleForm from './BleForm.vue'

export default { kind: 'ble', title: 'Bluetooth LE', component: BleForm } satisfies LinkForm
