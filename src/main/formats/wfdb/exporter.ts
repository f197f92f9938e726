import type { Exporter } from '../format'

export default {
  extension: '.hea',
  title: 'WFDB',
  needsRate: true,
  write: async (request, job) => (await import('./write-record')).writeRecord(request, job),
} satisfies Exporter
