import type { CentralKind } from '../central'

export default {
  id: 'bled112-simulator',
  title: 'Simulated BLED112 and WiER',
  needsPort: false,
  simulated: true,
  async open(context) {
    const { BgapiCentral } = await import('../bled112/bgapi-central')
    return BgapiCentral.open(context, { kind: 'simulator', options: { controls: { plays: 'dongle' } } })
  },
} satisfies CentralKind
