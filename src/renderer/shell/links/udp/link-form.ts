import type { LinkForm } from '../link-form'
import UdpForm from './UdpForm.vue'

export default { kind: 'udp', title: 'UDP', component: UdpForm } satisfies LinkForm
