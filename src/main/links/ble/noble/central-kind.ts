import type { CentralKind } from '../central'
import { NobleCentral } from './noble-central'

export default {
  id: 'noble',
  title: 'This computer’s Bluetooth',
  needsPort: false,
  open: ({ failed }) => NobleCentral.open(failed),
} satisfies CentralKind
