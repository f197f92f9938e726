import { reactive } from 'vue'
import type { DateStyle } from '@shared/protocols/hl168y/dates'

/** Kept while other tabs and files are shown. */
export const dates = reactive({ year: new Date().getFullYear(), style: 'iso' as DateStyle })

export const STYLE_CHOICES: { value: DateStyle; label: string }[] = [
  { value: 'iso', label: 'ISO (y-m-d)' },
  { value: 'us', label: 'US (m/d/y)' },
  { value: 'european', label: 'European (d/m/y)' },
]
