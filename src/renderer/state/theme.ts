import { computed, ref, watch } from 'vue'

const STORAGE_KEY = 'vitalbench.theme'
const systemDark = matchMedia('(prefers-color-scheme: dark)')
const systemTheme = (): 'dark' | 'light' => (systemDark.matches ? 'dark' : 'light')
const stored = localStorage.getItem(STORAGE_KEY)

export const theme = ref(stored === 'dark' || stored === 'light' ? stored : systemTheme())

systemDark.addEventListener('change', () => localStorage.getItem(STORAGE_KEY) ?? (theme.value = systemTheme()))
watch(theme, (name) => (document.documentElement.dataset.theme = name), { immediate: true, flush: 'sync' })

export function toggleTheme(): void {
  theme.value = theme.value === 'dark' ? 'light' : 'dark'
  localStorage.setItem(STORAGE_KEY, theme.value)
}

const TRACE_COLOURS = 8

/** The theme's colours as values, for what is drawn on a canvas. */
export const palette = computed(() => {
  const style = getComputedStyle(document.documentElement)
  const colour = (name: string): string => style.getPropertyValue(`--${name}`).trim()
  return {
    theme: theme.value,
    font: style.fontFamily,
    background: colour('plot'),
    text: colour('text'),
    muted: colour('muted'),
    grid: colour('grid'),
    border: colour('border'),
    accent: colour('accent'),
    good: colour('good'),
    warning: colour('warning'),
    danger: colour('danger'),
    traces: Array.from({ length: TRACE_COLOURS }, (_, index) => colour(`trace-${index + 1}`)),
  }
})
