<script setup lang="ts">
import { computed, ref } from 'vue'
import type { OpenOptions } from '@shared/api/files'
import { previewTable, type TableCorrections } from '@shared/api/table'
import { formatNumber } from '@shared/util/format'
import ChoiceField from '../../components/ChoiceField.vue'
import ModalDialog from '../../components/ModalDialog.vue'
import NumberField from '../../components/NumberField.vue'
import { call } from '../../host/workbench'
import { showError } from '../../state/errors'
import { openPath } from '../../state/open-file'
import { useQuery } from '../../state/use-query'
import TablePreview from './TablePreview.vue'
import {
  DATE_NAMES,
  DECIMAL_NAMES,
  ENCODING_NAMES,
  SEPARATOR_NAMES,
  SHORT_TIME_NAMES,
  TIME_UNIT_NAMES,
  choicesOf,
  withoutRemedy,
} from './wording'

const props = defineProps<{ path: string; options: OpenOptions; leftOut: readonly string[] }>()
const emit = defineEmits<{ close: [] }>()
const corrections = ref<TableCorrections>({ ...props.options.format })
const rate = ref(props.options.rate ?? null)
const chosen = (): OpenOptions => ({ rate: rate.value ?? undefined, format: { ...corrections.value } })
const { result: preview, error } = useQuery(chosen, (options) => call(previewTable, { path: props.path, options }))

const table = computed(() => preview.value?.layout)
const asOpened = computed(() => JSON.stringify(corrections.value) === JSON.stringify(props.options.format ?? {}))
const timeAt = computed(() => table.value?.columns.findIndex(({ use }) => use === 'time') ?? -1)
const isClock = computed(() => table.value?.columns[timeAt.value]?.clock ?? false)
const timeChoices = computed(() => [
  { value: 0, label: 'None' },
  ...(table.value?.columns.map(({ name }, at) => ({ value: at + 1, label: name })) ?? []),
])

function correct(change: TableCorrections): void {
  // Other separators make other columns, so a chosen one no longer holds.
  const { time: _time, ...others } = corrections.value
  corrections.value = { ...(change.separator ? others : corrections.value), ...change }
}

function submit(): void {
  // The status bar shows the progress from here on.
  openPath(props.path, chosen()).catch(showError)
  emit('close')
}
</script>

<template>
  <ModalDialog title="Table layout" wide @close="emit('close')" @submit="submit">
    <template v-if="preview && table">
      <div class="choices">
        <ChoiceField
          v-if="table.sheet !== undefined"
          label="Sheet"
          :choices="(table.sheets ?? []).map((name) => ({ value: name, label: name }))"
          :model-value="table.sheet"
          @update:model-value="corrections = { sheet: $event }"
        />
        <ChoiceField
          label="Separator"
          :choices="choicesOf(SEPARATOR_NAMES)"
          :model-value="table.separator"
          @update:model-value="correct({ separator: $event })"
        />
        <NumberField
          label="Names on line"
          nullable
          placeholder="none"
          :min="1"
          :model-value="table.header || null"
          @update:model-value="correct({ header: Math.round($event ?? 0) })"
        />
        <ChoiceField
          label="Time column"
          :choices="timeChoices"
          :model-value="timeAt + 1"
          @update:model-value="correct({ time: $event || 'none' })"
        />
        <ChoiceField
          label="Decimal mark"
          :choices="choicesOf(DECIMAL_NAMES)"
          :model-value="table.decimal"
          @update:model-value="correct({ decimal: $event })"
        />
        <NumberField
          label="Values from line"
          :min="1"
          :model-value="table.start"
          @update:model-value="correct({ start: Math.round($event ?? 1) })"
        />
        <ChoiceField
          v-if="isClock"
          label="Dates"
          :choices="choicesOf(DATE_NAMES)"
          :model-value="table.dates"
          @update:model-value="correct({ dates: $event })"
        />
        <ChoiceField
          v-else
          label="Time unit"
          :disabled="timeAt < 0"
          :choices="choicesOf(TIME_UNIT_NAMES)"
          :model-value="table.timeUnit"
          @update:model-value="correct({ timeUnit: $event })"
        />
        <ChoiceField
          v-if="table.shortTimes"
          label="10:15 means"
          :choices="choicesOf(SHORT_TIME_NAMES)"
          :model-value="table.shortTimes"
          @update:model-value="correct({ shortTimes: $event })"
        />
        <ChoiceField
          v-if="table.sheet === undefined"
          label="Encoding"
          :choices="choicesOf({ [table.encoding]: table.encoding, ...ENCODING_NAMES })"
          :model-value="table.encoding"
          @update:model-value="correct({ encoding: $event })"
        />
        <NumberField
          v-model="rate"
          class="rate"
          label="Sample rate"
          unit="Hz"
          nullable
          :min="0.000001"
          :placeholder="preview.sampleRate ? `about ${formatNumber(preview.sampleRate, 3)}` : 'unknown'"
        />
      </div>
      <p v-for="doubt in table.doubts" :key="doubt" class="notice warning">{{ withoutRemedy(doubt) }}</p>
      <TablePreview :preview="preview" />
      <p v-if="leftOut.length > 0 && asOpened" class="muted">Left out: {{ leftOut.join('; ') }}.</p>
    </template>
    <p v-if="error" class="notice danger" role="alert">{{ error }}</p>
    <template #actions>
      <button type="button" @click="((corrections = {}), (rate = null))">Guess again</button>
      <button class="primary" :disabled="!preview || error !== null">Read it this way</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.choices {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  align-items: start;
  gap: 6px 18px;
}
.rate {
  grid-column: 3;
}
</style>
