import type { LinkForm } from '../link-form'
import TapForm from './TapForm.vue'

export default { kind: 'tap', title: 'Tap: listen to both wires', component: TapForm } satisfies LinkForm
