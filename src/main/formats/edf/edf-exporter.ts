import type { Exporter } from '../format'
import { EDF } from './layout'

export default {
  extension: '.edf',
  title: 'EDF+, 16 bits',
  needsRate: true,
  write: async (request, job) => (await import('./write-file')).writeEdf(request, EDF, job),
} satisfies Exporter
