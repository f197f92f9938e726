import type { Role } from '@shared/model/channel'

export const ROLE_CHOICES: readonly { value: Role; label: string }[] = [
  { value: 'none', label: 'None' },
  { value: 'ecg', label: 'ECG' },
  { value: 'resp', label: 'Respiration' },
  { value: 'ppg', label: 'PPG' },
  { value: 'pressure', label: 'Pressure' },
]
