import { reactive } from 'vue'
import { z } from 'zod'
import { DATE_STYLES, type DateStyle } from '@shared/protocols/hl168y/dates'
import { keepAcrossReload } from '../../../state/across-reload'

/** Kept while other tabs and files are shown. */
export const dates = reactive({ year: new Date().getFullYear(), style: 'iso' as DateStyle })
const choices = z.object({ year: z.int(), style: z.enum(DATE_STYLES) })
Object.assign(
  dates,
  keepAcrossReload('hl168y-dates', choices, () => dates),
)

export const STYLE_CHOICES: { value: DateStyle; label: string }[] = [
  { value: 'iso', label: 'ISO (y-m-d)' },
  { value: 'us', label: 'US (m/d/y)' },
  { value: 'european', label: 'European (d/m/y)' },
]
