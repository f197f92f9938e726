<script setup lang="ts">
import { computed } from 'vue'
import { setChannelSetup, type SourceSummary } from '@shared/api/session'
import type { ChannelSetup } from '@shared/model/channel'
import { UserError } from '@shared/util/errors'
import { withUnit } from '@shared/util/format'
import ChoiceField from '../../../components/ChoiceField.vue'
import NumberField from '../../../components/NumberField.vue'
import TextField from '../../../components/TextField.vue'
import { call } from '../../../host/workbench'
import { onScreen, plot } from '../../../plot/plot-state'
import { decimalsFor } from '../../../plot/scale'
import { ROLE_CHOICES } from '../../../state/roles'
import { selectedChannel as channel } from '../../../state/session'
import FormulaCard from '../../math/FormulaCard.vue'
import { formulas } from '../../math/math-state'

defineProps<{ source: SourceSummary }>()

const formula = computed(() => formulas.value.find(({ id }) => id === channel.value?.id))
const scale = computed(() => plot.layout.scales[channel.value?.id ?? ''])

async function change(changes: ChannelSetup): Promise<void> {
  if (channel.value)
    await call(setChannelSetup, { channelId: channel.value.id, setup: { ...channel.value.setup, ...changes } })
}

function toggleScale(id: string): void {
  const { min = 0, max = 1 } = onScreen.ranges.get(id) ?? {}
  const decimals = decimalsFor((max - min) / 100)
  const rounded = (limit: number): number => Number(limit.toFixed(decimals))
  plot.layout.scales[id] = scale.value ? undefined : { min: rounded(min), max: rounded(max) }
}

function setLimit(limit: 'min' | 'max', value: number | null): void {
  if (!scale.value || value === null) return
  const range = { ...scale.value, [limit]: value }
  if (range.min >= range.max) throw new UserError('The top of the scale must be above its bottom.')
  plot.layout.scales[channel.value?.id ?? ''] = range
}
</script>

<template>
  <div v-if="channel" :key="channel.id" class="panel stack">
    <FormulaCard v-if="formula" :summary="formula" />
    <TextField
      label="Name"
      :maxlength="80"
      :placeholder="channel.declaredName"
      :model-value="channel.name"
      @update:model-value="change({ name: $event || undefined })"
    />
    <ChoiceField
      label="Role"
      :choices="ROLE_CHOICES"
      :model-value="channel.role"
      @update:model-value="change({ role: $event })"
    />
    <h3>Value = raw × gain + offset</h3>
    <p v-if="channel.setup.calibration" class="notice">A calibration sets this channel’s unit and scale.</p>
    <template v-else>
      <TextField
        label="Unit"
        :maxlength="24"
        :model-value="channel.unit"
        @update:model-value="change({ unit: $event || undefined })"
      />
      <NumberField
        label="Gain"
        non-zero
        :model-value="channel.setup.gain ?? 1"
        @update:model-value="change({ gain: $event ?? undefined })"
      />
      <NumberField
        label="Offset"
        :model-value="channel.setup.offset ?? 0"
        @update:model-value="change({ offset: $event ?? undefined })"
      />
    </template>
    <h3>Vertical scale</h3>
    <label class="check"
      ><input type="checkbox" :checked="scale !== undefined" @change="toggleScale(channel.id)" /> Fixed scale</label
    >
    <template v-if="scale">
      <NumberField
        label="Top"
        :unit="channel.unit"
        :model-value="scale.max"
        @update:model-value="setLimit('max', $event)"
      />
      <NumberField
        label="Bottom"
        :unit="channel.unit"
        :model-value="scale.min"
        @update:model-value="setLimit('min', $event)"
      />
    </template>
    <h3>Samples</h3>
    <dl class="facts">
      <dt>Rate</dt>
      <dd>{{ withUnit(channel.sampleRate, 'Hz') }}</dd>
      <template v-if="channel.measuredRate !== null">
        <dt>Measured</dt>
        <dd>{{ withUnit(channel.measuredRate, 'Hz', 4) }}</dd>
      </template>
      <dt>Count</dt>
      <dd>
        {{ channel.samples.toLocaleString('en-US') }}, {{ channel.lostSamples.toLocaleString('en-US') }}
        {{ formula ? 'blank' : 'lost' }}
      </dd>
    </dl>
  </div>
</template>
