<script setup lang="ts">
import { GitCompareArrows, Pin, X } from '@lucide/vue'
import { closeReference } from '@shared/api/compare'
import { bridge, call } from '../../host/workbench'
import { compareWith, showComparePanel } from '../../plot/compare-with'
import { reference } from '../../state/compare'
import { leadingFile } from '../../state/open-file'
import { channels, file } from '../../state/session'

async function pick(): Promise<void> {
  const path = leadingFile(await bridge.pickFiles())
  if (path !== undefined) await compareWith(path)
}
</script>

<template>
  <section v-if="reference" aria-label="Reference recording">
    <div class="row">
      <h3 class="grow">Reference</h3>
      <button
        class="quiet"
        aria-label="Close the reference"
        title="Close the reference"
        @click="call(closeReference, {})"
      >
        <X :size="14" aria-hidden="true" />
      </button>
    </div>
    <button class="quiet wide" :title="reference.name" @click="showComparePanel">
      <strong class="clip">{{ reference.name }}</strong>
    </button>
    <small v-if="channels.length === 0">Connect a board or open a file to compare it with.</small>
  </section>
  <section v-else-if="channels.length > 0" aria-label="Reference recording">
    <button class="quiet wide offer" title="Lay another recording over this one" @click="pick">
      <GitCompareArrows :size="14" aria-hidden="true" /> Compare with…
    </button>
    <button
      v-if="file"
      class="quiet wide offer"
      title="Keep this file to lay over the next file or board"
      @click="compareWith(file.path, file.options)"
    >
      <Pin :size="14" aria-hidden="true" /> Use as reference
    </button>
  </section>
</template>

<style scoped>
section {
  margin-top: 6px;
}
h3,
small {
  display: block;
  padding-left: 7px;
}
button {
  display: flex;
  align-items: center;
  gap: 6px;
}
.wide {
  justify-content: flex-start;
  width: 100%;
}
.offer {
  color: var(--accent);
}
</style>
