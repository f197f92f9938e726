<script setup lang="ts">
import { Download } from '@lucide/vue'
import { computed } from 'vue'
import { type ChipMap, fetchMap } from '@shared/api/eeprom'
import type { SourceSummary } from '@shared/api/session'
import { hexByte } from '@shared/protocols/eeprom/chips'
import { seenCount, toBinary, toIntelHex } from '@shared/protocols/eeprom/image-files'
import ChoiceField from '../../components/ChoiceField.vue'
import { saveAs } from '../../host/download'
import { call } from '../../host/workbench'
import { file } from '../../state/session'
import { useQuery } from '../../state/use-query'
import CellHistory from './CellHistory.vue'
import { CELL_STATES, differences } from './cells'
import DifferenceList from './DifferenceList.vue'
import HexGrid from './HexGrid.vue'
import { memory, useMoment } from './memory-state'
import MomentBar from './MomentBar.vue'

const props = defineProps<{ source: SourceSummary }>()
const mapAt = (step: number | null): Promise<ChipMap> =>
  call(fetchMap, { sourceId: props.source.id, chip: memory.chip, step })

const { result: map, error } = useMoment(
  () => [memory.chip, props.source.settings],
  () => mapAt(memory.step),
)
const { result: pinned } = useQuery(
  () => [memory.pinned, memory.chip, map.value?.chip.bytes],
  async () => (memory.pinned === null ? null : mapAt(memory.pinned)),
)
const differing = computed(() => (map.value && pinned.value ? differences(map.value, pinned.value) : []))
const active = computed(() => memory.selected.at(-1))
const chipChoices = computed(() =>
  (map.value?.chips ?? []).map(({ address, name }) => ({
    value: address,
    label: `${name} at 0x${hexByte(address ?? 0)}`,
  })),
)

function save(shown: ChipMap, extension: 'bin' | 'hex'): void {
  const stem = file.value?.name.replace(/\.\w+$/, '') ?? 'eeprom'
  const chip = shown.chips.length > 1 ? `-0x${hexByte(shown.chip.address ?? 0)}` : ''
  saveAs(`${stem}${chip}.${extension}`, extension === 'bin' ? toBinary(shown) : toIntelHex(shown))
}
</script>

<template>
  <p v-if="error" class="notice danger" role="alert">{{ error }}</p>
  <div v-else-if="map" class="panel stack memory">
    <div class="row">
      <ChoiceField
        v-if="map.chips.length > 1"
        label="Chip shown"
        :choices="chipChoices"
        :model-value="map.chip.address"
        @update:model-value="memory.chip = $event"
      />
      <strong v-else-if="map.chip.name">{{ map.chip.name }}</strong>
      <span class="muted clip grow">{{ seenCount(map) }} of {{ map.chip.bytes }} cells seen</span>
      <button
        :aria-pressed="memory.pinned !== null"
        title="Pin this moment, then move to another to see what differs"
        @click="memory.pinned = memory.pinned === null ? map.step : null"
      >
        Compare
      </button>
      <button title="Unseen cells are written as ff" :disabled="!map.ready" @click="save(map, 'bin')">
        <Download />Save binary
      </button>
      <button title="Unseen cells are left out" :disabled="!map.ready" @click="save(map, 'hex')">
        <Download />Save Intel HEX
      </button>
    </div>
    <MomentBar :moment="map" />
    <div class="body">
      <HexGrid :map="map" :differing="new Set(differing)" />
      <div class="stack details">
        <CellHistory v-if="active !== undefined" :source-id="source.id" :address="active" :step="map.step" />
        <p v-else class="muted">Pick a cell to see its history.</p>
        <DifferenceList v-if="pinned" :pinned="pinned" :map="map" :addresses="differing" />
      </div>
    </div>
    <div class="row wrap" aria-label="Key" role="group">
      <small v-for="state in CELL_STATES" :key="state" class="row key">
        <span class="cell" :data-state="state">{{ state === 'unseen' ? '··' : '5a' }}</span> {{ state }}
      </small>
      <small class="row key"><span class="cell contradicted">5a</span> contradicts a write</small>
      <small v-if="pinned" class="row key"><span class="cell differs">5a</span> differs</small>
    </div>
  </div>
</template>

<style scoped src="./cells.css"></style>
<style scoped>
.memory {
  height: 100%;
  min-height: 240px;
}
.body {
  display: flex;
  flex: 1;
  gap: 10px;
  min-height: 0;
}
.details {
  flex: none;
  width: clamp(180px, 22%, 280px);
  padding-left: 10px;
  border-left: 1px solid var(--border);
}
.details > section {
  flex: 1 1 0;
  overflow: auto;
}
.key {
  gap: 4px;
  margin-right: 6px;
}
.key .cell:not([data-state='unseen'], [data-state='just changed']) {
  color: var(--text);
}
</style>
