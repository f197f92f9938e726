import { computed, ref } from 'vue'
import { z } from 'zod'
import * as api from '@shared/api/session'
import * as sourcesApi from '@shared/api/sources'
import type { StateKey } from '@shared/protocols/decoder'
import { useTopic } from '../host/workbench'
import { keepAcrossReload } from './across-reload'

export const session = useTopic(api.session)
export const bench = useTopic(api.benchStatus)
export const readings = useTopic(api.readings)
export const devices = useTopic(sourcesApi.devices)
export const ports = useTopic(sourcesApi.ports)

export const sessionId = computed(() => session.value?.id ?? 0)
export const sources = computed(() => session.value?.sources ?? [])
export const channels = computed(() => session.value?.channels ?? [])
/** Without the computed ones. */
export const decodedChannels = computed(() => channels.value.filter(({ setup }) => setup.formula === undefined))
export const file = computed(() => session.value?.file ?? null)
export const position = computed(() => session.value?.position ?? 0)

/** Not so a log without times, nor a board that sends only messages. */
export const hasTimeAxis = computed(
  () => channels.value.length > 0 || (file.value !== null && session.value?.end !== session.value?.start),
)

const choice = z.object({ sourceId: z.string().optional(), channelId: z.string().optional() })
const chosen = ref<z.infer<typeof choice>>({})
chosen.value = keepAcrossReload('selected', choice, () => chosen.value) ?? {}

/** The source whose panels are shown: the one picked, else the first. */
export const selectedSource = computed(
  () => sources.value.find(({ id }) => id === chosen.value.sourceId) ?? sources.value.at(0),
)

export const selectedChannel = computed(
  () =>
    channels.value.find(({ id }) => id === chosen.value.channelId) ??
    channels.value.find(({ sourceId, minor }) => sourceId === selectedSource.value?.id && !minor) ??
    channels.value.find(({ sourceId }) => sourceId === selectedSource.value?.id),
)

export function select(sourceId: string, channelId?: string): void {
  chosen.value = { sourceId, channelId }
}

export const deviceOf = (id: string | null | undefined): sourcesApi.DeviceSummary | undefined =>
  devices.value.find((device) => device.id === id)

export const sourceTitle = (source: api.SourceSummary): string => deviceOf(source.device)?.title ?? source.label

export const stateOf = <State>(source: api.SourceSummary, key: StateKey<State>): State | undefined =>
  source.state[key.name] as State | undefined
