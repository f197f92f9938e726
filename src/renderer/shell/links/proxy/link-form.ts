import type { LinkForm } from '../link-form'
import ProxyForm from './ProxyForm.vue'

export default { kind: 'proxy', title: 'Proxy: between host and module', component: ProxyForm } satisfies LinkForm
