<script setup lang="ts">
import type { TablePreview } from '@shared/api/table'

defineProps<{ preview: TablePreview }>()
const USES = { channel: 'channel', time: 'time', counter: 'sample number', unused: 'left out' }
</script>

<template>
  <h3>In the file</h3>
  <div class="box lines mono" role="region" aria-label="The first lines of the file" tabindex="0">
    <div
      v-for="(line, at) in preview.lines"
      :key="at"
      :class="{ muted: at + 1 < preview.layout.start, names: at + 1 === preview.layout.header }"
    >
      <span class="line-number muted">{{ at + 1 }}</span>{{ line }}
    </div>
  </div>
  <h3>As it is read</h3>
  <div class="box" role="region" aria-label="The first rows as they are read" tabindex="0">
    <table v-if="preview.rows.length > 0">
      <thead>
        <tr>
          <th v-for="column in preview.layout.columns" :key="column.name" class="number" :class="column.use">
            <span>{{ column.name }}{{ column.unit && column.use === 'channel' ? ` [${column.unit}]` : '' }}</span>
            <br /><small>{{ USES[column.use] }}</small>
          </th>
        </tr>
      </thead>
      <tbody class="mono">
        <tr v-for="(row, number) in preview.rows" :key="number">
          <td
            v-for="(cell, at) in row"
            :key="at"
            class="number"
            :class="{ muted: preview.layout.columns[at].use === 'unused' }"
          >
            {{ cell || '–' }}
          </td>
        </tr>
      </tbody>
    </table>
    <p v-else class="empty">With this layout, no row holds numbers.</p>
  </div>
</template>

<style scoped>
.box {
  overflow: auto;
  border: 1px solid var(--border);
  border-radius: 5px;
  white-space: nowrap;
}
.lines {
  max-height: 128px;
  padding: 2px 0;
  white-space: pre;
}
.line-number {
  display: inline-block;
  width: 36px;
  padding-right: 12px;
  text-align: right;
}
.names,
th:is(.channel, .time) {
  color: var(--text);
  font-weight: 600;
}
th.time {
  background: var(--selected);
}
small {
  font-weight: 400;
}
</style>
