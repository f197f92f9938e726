import { computed, onScopeDispose, reactive, ref, type ShallowRef } from 'vue'
import { z } from 'zod'
import { procedures as savedProcedures } from '@shared/api/pressure/procedures'
import type { SourceSummary } from '@shared/api/session'
import { calibrationRevision, listCalibrations } from '@shared/api/pressure/records'
import * as api from '@shared/api/pressure/gauge'
import { type Calibration, calibrationIn } from '@shared/model/calibration'
import type { ChannelSummary } from '@shared/model/channel'
import { MMHG_PER } from '@shared/model/pressure'
import { nameOnPort } from '@shared/reports/pressure/board-target'
import { call, useTopic } from '../../host/workbench'
import { keepAcrossReload } from '../../state/across-reload'
import { layout } from '../../state/layout'
import { channels, selectedChannel, selectedSource, sources } from '../../state/session'
import { type Query, useQuery } from '../../state/use-query'

export const TOOLS = [
  { id: 'calibrate', title: 'Calibrate' },
  { id: 'hands-free', title: 'Hands-free' },
  { id: 'leak', title: 'Leak test' },
  { id: 'oscillometry', title: 'Oscillometry' },
  { id: 'sensors', title: 'Sensors' },
] as const

/** The tool in front, the stored calibration that is looked at, and the procedure of the next run. */
export const shown = reactive({ tool: 'calibrate' as string, calibrationId: '', procedure: null as string | null })
Object.assign(
  shown,
  keepAcrossReload('pressure', z.object({ tool: z.string(), procedure: z.string().nullable() }), () => shown),
)

export const procedures = useTopic(savedProcedures)
export const chosenProcedure = computed(() => procedures.value.find(({ name }) => name === shown.procedure))

export function openTool(tool: (typeof TOOLS)[number]['id'], calibrationId = shown.calibrationId): void {
  Object.assign(shown, { tool, calibrationId })
  layout.page = 'pressure'
}

export const needsRig = computed(() => shown.tool === 'calibrate' || shown.tool === 'leak')

export const isDisconnected = ({ sourceId }: ChannelSummary): boolean =>
  sources.value.find(({ id }) => id === sourceId)?.link?.state === 'closed'

export const isConnected = ({ link }: SourceSummary): boolean => link !== null && link.state !== 'closed'

/** The channels that a connected board sends. */
export const liveChannels = computed(() =>
  channels.value.filter(
    ({ sourceId, setup, minor }) =>
      !minor && setup.formula === undefined && sources.value.some((one) => one.id === sourceId && isConnected(one)),
  ),
)

export const portOf = ({ sourceId }: ChannelSummary): string =>
  sources.value.find(({ id }) => id === sourceId)?.label ?? ''

/** A channel's name and unit and, where there are several sources, the end of its port's name. */
export function placeOf(one: ChannelSummary): string {
  const name = `${one.name}${one.unit && ` (${one.unit})`}`
  return sources.value.length > 1 ? nameOnPort(name, portOf(one)) : name
}

/** Its name and, if another port's channel has the same, its port. */
export const distinctName = (one: ChannelSummary): string =>
  channels.value.some((other) => other.id !== one.id && other.name === one.name && portOf(other) !== portOf(one))
    ? nameOnPort(one.name, portOf(one))
    : one.name

/** The pressure channel nearest to what is selected. Tools that need a rig take a connected one first. */
export const channel = computed(() => {
  const ofSource = channels.value.filter(({ sourceId }) => sourceId === selectedSource.value?.id)
  const candidates = [selectedChannel.value, ...ofSource, ...channels.value].flatMap((candidate) =>
    candidate?.role === 'pressure' ? [candidate] : [],
  )
  const wantsRig = needsRig.value && layout.page === 'pressure'
  return (wantsRig ? candidates.find((candidate) => !isDisconnected(candidate)) : undefined) ?? candidates.at(0)
})
export const channelSource = computed(() => sources.value.find(({ id }) => id === channel.value?.sourceId))

// Compared as text, so that it changes with the calibration and not with every update of the session.
const setupText = computed(() => JSON.stringify(channel.value?.setup ?? {}))
export const inForce = computed(() => calibrationIn(JSON.parse(setupText.value)))

export const limits = useTopic(api.limits)
export const changeLimits = (changes: Partial<api.PressureLimits>): Promise<void> =>
  call(api.setLimits, { ...limits.value, ...changes })

export const inShownUnit = (mmHg: number): number => mmHg / MMHG_PER[limits.value.unit]
export const toMmHg = (value: number): number => value * MMHG_PER[limits.value.unit]

export const toneOf = (pass: boolean | null): string => (pass === null ? 'warning' : pass ? 'good' : 'danger')

/** Counts up while the caller is mounted. A stalled stream sends no update, and must still be noticed. */
export function useTicks(everyMs: number): ShallowRef<number> {
  const ticks = ref(0)
  const timer = setInterval(() => ticks.value++, everyMs)
  onScopeDispose(() => clearInterval(timer))
  return ticks
}

export function useStatus(channelId: string): Query<api.PressureStatus> {
  const ticks = useTicks(200)
  return useQuery(
    () => ticks.value,
    () => call(api.pressureStatus, { channelId }),
  )
}

/** All stored pressure calibrations, oldest first. */
export function useCalibrations(): ShallowRef<Calibration[] | undefined> {
  const revision = useTopic(calibrationRevision)
  return useQuery(
    () => revision.value,
    () => call(listCalibrations, { quantity: 'pressure' }),
  ).result
}
