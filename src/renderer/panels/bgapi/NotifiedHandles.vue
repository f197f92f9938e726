<script setup lang="ts">
import { computed, onMounted } from 'vue'
import { builtInBoards, refreshBoards, savedBoards } from '@shared/api/boards'
import type { SourceSummary } from '@shared/api/session'
import { hexNumber } from '@shared/protocols/bgapi/errors'
import { handlesState } from '@shared/protocols/bgapi/handles'
import { moduleState } from '@shared/protocols/bgapi/module-state'
import { isSamePlace, type PayloadRoute, profileByDiscovery, sideOf } from '@shared/protocols/bgapi/payload-routes'
import { readDescription } from '@shared/protocols/board/description'
import { HEALTH_PROFILES } from '@shared/protocols/gatt/health/profiles'
import { uuidLabel } from '@shared/protocols/gatt/names'
import { WIER } from '@shared/protocols/wier/profile'
import { plural } from '@shared/util/format'
import ChoiceField from '../../components/ChoiceField.vue'
import { call, useTopic } from '../../host/workbench'
import { stateOf } from '../../state/session'
import { chooseForHandle, settingsOf } from './module-settings'
import { useCounts } from './use-counts'

const props = defineProps<{ source: SourceSummary }>()
const saved = useTopic(savedBoards)
const builtIn = useTopic(builtInBoards)
const counts = useCounts(() => props.source)
const KEPT = 'kept'
onMounted(() => call(refreshBoards, {}))

const readers = computed(() => {
  const { shipped, templates } = builtIn.value
  const boards = Object.entries({ 'Your boards': saved.value, 'Other boards': [...shipped, ...templates] })
  return [
    ...[...HEALTH_PROFILES.keys()].map((profile) => {
      return { value: profile, label: uuidLabel(profile), group: 'Health profiles', reads: { profile }, text: profile }
    }),
    ...boards.flatMap(([group, list]) =>
      list.map(({ name, description }) => {
        const label = list === saved.value ? name : (description.title ?? name)
        return { value: `${group}/${name}`, label, group, reads: { description }, text: JSON.stringify(description) }
      }),
    ),
  ]
})

const routes = computed(() => settingsOf(props.source).payloads)

function choiceOf(route: PayloadRoute | undefined, uuid: string | undefined) {
  const found =
    profileByDiscovery(uuid, stateOf(props.source, moduleState)?.generation ?? null) ??
    (uuid === WIER.samples ? uuid : null)
  const none = { value: '', label: found ? `Auto: ${uuidLabel(found)}` : 'Not plotted' }
  const description = route?.description && readDescription(route.description)
  const known = readers.value.find(({ text }) => text === (route?.profile ?? JSON.stringify(description)))
  // A recording brings its own description, and a saved one may have been edited since.
  const kept =
    description && !known ? [{ value: KEPT, label: `${description.title ?? 'A board'} (as chosen before)` }] : []
  return { chosen: known?.value ?? (route ? KEPT : ''), choices: [none, ...kept, ...readers.value] }
}

const rows = computed(() => {
  const { source } = props
  const notified = counts.value?.notified ?? []
  const places = [...notified.map(({ owner, handle }) => ({ handle, side: sideOf(owner) })), ...routes.value]
  return places
    .filter((place, at) => places.findIndex((other) => isSamePlace(other, place)) === at)
    .toSorted((one, other) => one.handle - other.handle)
    .map(({ handle, side }) => {
      const seen = notified.filter((other) => other.handle === handle && sideOf(other.owner) === side)
      const count = seen.reduce((total, other) => total + other.count, 0)
      const uuid = stateOf(source, handlesState)?.find(
        (named) => named.handle === handle && named.owner === seen.at(0)?.owner,
      )?.uuid
      const hint =
        count === 0
          ? 'None so far.'
          : `${count.toLocaleString('en-US')} ${side}, the last of ${plural(seen[0].bytes, 'byte')}.`
      return {
        handle,
        side,
        hint,
        ...choiceOf(
          routes.value.find((route) => isSamePlace(route, { handle, side })),
          uuid,
        ),
      }
    })
})

async function choose({ handle, side }: Pick<PayloadRoute, 'handle' | 'side'>, value: string): Promise<void> {
  if (value === KEPT) return
  const reader = readers.value.find((known) => known.value === value)
  await chooseForHandle(props.source, { handle, side }, reader?.reads ?? null)
}
</script>

<template>
  <template v-if="rows.length > 0">
    <h3>Plot notifications</h3>
    <ChoiceField
      v-for="row in rows"
      :key="`${row.side} ${row.handle}`"
      :label="`Handle ${hexNumber(row.handle)}`"
      :choices="row.choices"
      :hint="row.hint"
      :model-value="row.chosen"
      @update:model-value="choose(row, $event)"
    />
  </template>
</template>
