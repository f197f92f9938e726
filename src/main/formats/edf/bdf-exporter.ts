import type { Exporter } from '../format'
import { BDF } from './layout'

export default {
  extension: '.bdf',
  title: 'BDF+, 24 bits',
  needsRate: true,
  write: async (request, job) => (await import('./write-file')).writeEdf(request, BDF, job),
} satisfies Exporter
