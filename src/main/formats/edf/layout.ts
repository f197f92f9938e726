/** What sets EDF and BDF apart. */
export interface Flavour {
  readonly name: 'EDF' | 'BDF'
  readonly signature: string
  readonly sampleBytes: 2 | 3
}

export const EDF: Flavour = { name: 'EDF', signature: '0       ', sampleBytes: 2 }
export const BDF: Flavour = { name: 'BDF', signature: '\xffBIOSEMI', sampleBytes: 3 }

/** The header's fields in order, with their widths in bytes. The file's part and each signal's take 256. */
export const FILE_FIELDS = {
  signature: 8,
  patient: 80,
  recording: 80,
  date: 8,
  time: 8,
  headerBytes: 8,
  variant: 44,
  records: 8,
  recordSeconds: 8,
  signals: 4,
} as const
export const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  filter: 80,
  samples: 8,
  reserved: 32,
} as const
export const PART_BYTES = 256
export const MAX_RECORD_BYTES = 16 * 1024 * 1024

export const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC']
/** Two-digit years start here, and this year's first second stands for an unknown start. */
export const FIRST_YEAR = 1985

/**
 * EDF has no code for a missing sample, so exports fill its place and annotate it with one of these and the
 * signal's label. MNE leaves out what is annotated `BAD_`.
 */
export const ABSENCE_LABELS = { lost: 'BAD_lost', gap: 'BAD_gap' } as const
export const EQUIPMENT = 'Vitalbench'
