import { udpOptions } from '@shared/api/network'
import { defineLinkKind } from '../link'
import { UdpLink } from './udp-link'

export default defineLinkKind({
  id: 'udp',
  options: udpOptions,
  keepsPackets: true,
  silenceAdvice: 'Check where it sends to. To hear other machines, listen on 0.0.0.0:PORT and open the firewall.',
  label: ({ target }) => `UDP ${target}`,
  open: (options, context) => UdpLink.open(options, context),
})
