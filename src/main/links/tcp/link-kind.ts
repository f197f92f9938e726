import { tcpOptions } from '@shared/api/network'
import { defineLinkKind } from '../link'
import { TcpLink } from './tcp-link'

export default defineLinkKind({
  id: 'tcp',
  options: tcpOptions,
  silenceAdvice: 'Check that the board runs, and that this is the port for its data.',
  label: ({ target }) => `TCP ${target}`,
  open: (options, context) => TcpLink.open(options, context),
})
