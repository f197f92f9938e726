import type { LinkForm } from '../link-form'
import TcpForm from './TcpForm.vue'

export default { kind: 'tcp', title: 'TCP', component: TcpForm } satisfies LinkForm
