import type { LinkForm } from '../link-form'
import SerialForm from './SerialForm.vue'

export default { kind: 'serial', title: 'Serial port', component: SerialForm } satisfies LinkForm
