import { computed, ref } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import type { RegisterValues } from '@shared/protocols/ads1292r/registers/values'
import { bridgeState } from '@shared/protocols/ads1292r/decoder'
import type { WierConfig } from '@shared/protocols/wier/config'
import { wierRegisters } from '@shared/protocols/wier/registers'
import { configState } from '@shared/protocols/wier/stream'
import { layout } from '../../../state/layout'
import { selectedSource, sessionId, sources, stateOf } from '../../../state/session'

/** The sources that have an ADS1292R to show. */
export const candidates = computed(() =>
  sources.value.filter(({ device }) => device === 'ads1292r' || device === 'wier'),
)

/** A source's id, or null for no device. It holds for one session. */
const chosen = ref<{ sessionId: number; sourceId: string | null }>()

export const target = computed((): SourceSummary | undefined => {
  const find = (id: string | null | undefined): SourceSummary | undefined =>
    candidates.value.find((source) => source.id === id)
  if (chosen.value?.sessionId === sessionId.value) return find(chosen.value.sourceId)
  return find(selectedSource.value?.id) ?? candidates.value[0]
})

export function chooseTarget(sourceId: string | null): void {
  chosen.value = { sessionId: sessionId.value, sourceId }
}

export function openEditor(sourceId: string): void {
  chooseTarget(sourceId)
  layout.page = 'registers'
}

/** Keeps its identity while the value is the same, although the session changes ten times a second. */
function steady<Value>(read: () => Value) {
  return computed<Value>((previous) => {
    const value = read()
    return JSON.stringify(value) === JSON.stringify(previous) ? (previous as Value) : value
  })
}

/** Live, the configuration last written; in a recording, the one in force at the position shown. */
export const wierConfig = steady((): WierConfig | null => {
  const source = target.value
  if (source?.device !== 'wier') return null
  return (source.link ? undefined : stateOf(source, configState)) ?? (source.settings as WierConfig)
})

/** What the device holds: read back from the bridge, or worked out for a WiER. */
export const chip = steady((): RegisterValues | null => {
  if (wierConfig.value) return wierRegisters(wierConfig.value)
  return (target.value && stateOf(target.value, bridgeState)?.registers) ?? null
})
