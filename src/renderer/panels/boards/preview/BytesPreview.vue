<script setup lang="ts">
import { computed } from 'vue'
import { deliveriesOf, partOf } from '@shared/analysis/boards/capture'
import { findFrameLength } from '@shared/analysis/boards/frame-length'
import { type HexRow, hexRows, plainRows, withoutTornStart } from '@shared/analysis/boards/preview'
import { formatBytes, plural } from '@shared/util/format'
import ChoiceField from '../../../components/ChoiceField.vue'
import { bridge } from '../../../host/workbench'
import { openConnectDialog } from '../../../state/layout'
import { describedFile } from '../../../state/open-file'
import { select } from '../../../state/session'
import { description, fault, isTypedAhead, previewLayout } from '../draft'
import { carriesNotifications, chosenHandle, places } from '../notified'
import { byteSources, target, targetPlace, targetSource } from '../target'
import type { CaptureState } from '../use-capture'
import HexView from './HexView.vue'
import TracePreview from './TracePreview.vue'

const props = defineProps<{ state: CaptureState }>()
const { capture, total, offset, frozen, error } = props.state
const SHOWN_BYTES = 32_768
const PERIOD_BYTES = 2048
const OWN_FILE = 'file'

const isLive = computed(() => target.value?.path === undefined)
const shown = computed(() => capture.value && partOf(capture.value, isLive.value ? 'last' : 'first', SHOWN_BYTES))
const rows = computed((): HexRow[] => {
  if (!shown.value) return []
  const { bytes, keepsPackets } = shown.value
  if (previewLayout.value) {
    const all = hexRows(previewLayout.value, shown.value)
    const isCut = isLive.value ? shown.value !== capture.value : offset.value > 0
    return isCut && !keepsPackets ? withoutTornStart(all) : all
  }
  if (keepsPackets) return deliveriesOf(shown.value).map((packet) => ({ bytes: packet, kind: null, fault: null }))
  const length = findFrameLength(bytes.subarray(-PERIOD_BYTES))?.length
  return plainRows(bytes, null, length)
})

const tally = computed(() => {
  const failed = rows.value.filter(({ kind, fault }) => kind && fault).length
  const frames = rows.value.filter(({ kind }) => kind).length - failed
  const skipped = rows.value.reduce((sum, { kind, bytes }) => sum + (kind ? 0 : bytes.length), 0)
  const hasCheck = previewLayout.value?.kinds.some(({ check }) => check)
  const verdict = !hasCheck
    ? 'no check'
    : failed > 0
      ? `${plural(failed, 'failed check')}`
      : frames > 0 && 'every check passes'
  const isGood = frames > 0 && failed <= frames / 20 && skipped <= (shown.value?.bytes.length ?? 0) / 10
  const text = [plural(frames, 'frame'), verdict, `${plural(skipped, 'byte')} skipped`].filter(Boolean).join(', ')
  return { text, tone: isGood ? 'good' : frames > 0 ? 'warning' : 'danger' }
})

// A draft that only lacks its rate is previewed as it is.
const isOutdated = computed(
  () =>
    fault.value && previewLayout.value && (isTypedAhead.value || previewLayout.value.description !== description.value),
)

const choices = computed(() => [
  ...byteSources.value.map(({ id, label }) => ({ value: id, label })),
  ...(describedFile.value === null ? [] : [{ value: OWN_FILE, label: describedFile.value.replace(/^.*[\\/]/, '') }]),
])

const handles = computed(() => [...places.value.keys()].toSorted().map((label) => ({ value: label, label })))

function choose(id: string): void {
  if (id === OWN_FILE) return
  describedFile.value = null
  select(id)
}

async function pickFile(): Promise<void> {
  describedFile.value = (await bridge.pickFiles()).at(0) ?? describedFile.value
}
</script>

<template>
  <section class="card stack" aria-label="Preview">
    <div v-if="!target" class="empty stack start">
      <p>The editor works on a board's own bytes. Connect the board, or choose a capture of it.</p>
      <div class="row">
        <button class="primary" @click="openConnectDialog({ device: 'board' })">Connect a board…</button>
        <button @click="pickFile">Bytes from a file…</button>
      </div>
    </div>
    <template v-else>
      <div class="row wrap">
        <ChoiceField
          label="Bytes of"
          :choices="choices"
          :model-value="target.sourceId ?? OWN_FILE"
          @update:model-value="choose"
        />
        <ChoiceField v-if="targetPlace" v-model="chosenHandle" label="Handle" :choices="handles" />
        <button v-if="isLive" :aria-pressed="frozen" @click="frozen = !frozen">Freeze</button>
        <template v-else-if="total > SHOWN_BYTES">
          <input
            v-model.lazy.number="offset"
            type="range"
            aria-label="Place in the file"
            min="0"
            :max="total - SHOWN_BYTES"
          />
          <small class="clip">from {{ formatBytes(offset) }}</small>
        </template>
        <span class="grow" />
        <button @click="pickFile">Bytes from a file…</button>
      </div>
      <p v-if="error" class="notice danger" role="alert">{{ error }}</p>
      <p v-else-if="carriesNotifications(targetSource) && (!targetPlace || shown?.bytes.length === 0)" class="empty">
        No notifications {{ isLive ? 'have come lately' : 'were found' }}. Those of a Silicon Labs module show only with
        its API file.
      </p>
      <p v-else-if="!shown?.bytes.length" class="empty">
        {{
          isLive
            ? 'No bytes have come yet. If the board waits for a command, give its start bytes under Link.'
            : shown
              ? 'There are no bytes.'
              : 'Reading…'
        }}
      </p>
      <template v-else>
        <p class="row" role="status" aria-label="What the description finds">
          <strong v-if="previewLayout" :class="tally.tone">{{ tally.text }}</strong>
          <span class="muted clip"
            >{{ previewLayout ? 'in ' : '' }}{{ formatBytes(shown.bytes.length)
            }}{{ previewLayout ? '' : ', not described yet' }}</span
          >
          <span v-if="isOutdated" class="badge warning">last good draft</span>
        </p>
        <HexView :rows="rows" :follows="isLive && !frozen" @hold="frozen = isLive" />
        <TracePreview v-if="previewLayout" :layout="previewLayout" :capture="shown" :side="isLive ? 'last' : 'first'" />
      </template>
    </template>
  </section>
</template>

<style scoped>
section {
  gap: 6px;
  padding: 10px;
}
.start {
  align-items: center;
  margin: auto;
}
:deep(.field select) {
  max-width: 200px;
}
strong {
  white-space: nowrap;
}
</style>
