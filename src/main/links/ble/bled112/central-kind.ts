import type { CentralKind } from '../central'

export default {
  id: 'bled112',
  title: 'BLED112 dongle',
  needsPort: true,
  async open(context) {
    const { BgapiCentral } = await import('./bgapi-central')
    return BgapiCentral.open(context, { kind: 'serial', options: { path: context.path } })
  },
} satisfies CentralKind
