<script setup lang="ts">
import { SHORTCUTS } from './shortcuts'

const NAMES: Readonly<Record<string, string>> = {
  ' ': 'Space',
  ArrowLeft: '←',
  ArrowRight: '→',
  Escape: 'Esc',
  Home: 'Home',
  End: 'End',
}
const namesOf = (keys: object): string[] =>
  Object.keys(keys)
    .slice(0, 2)
    .map((key) => NAMES[key] ?? key.toUpperCase())
</script>

<template>
  <div class="stack">
    <table>
      <tbody>
        <tr v-for="{ does, keys } in SHORTCUTS" :key="does">
          <td>{{ does }}</td>
          <td>
            <span class="row end"
              ><kbd v-for="name in namesOf(keys)" :key="name">{{ name }}</kbd></span
            >
          </td>
        </tr>
      </tbody>
    </table>
    <p class="muted">
      In the plot, the wheel zooms and dragging pans. A click places cursor A, and a click with Shift places B. Dragging
      with Shift moves a reference. In the overview under it, click or drag to move, and drag an edge to change the
      span. In the traffic table, the arrows pick a row and Ctrl+C copies it.
    </p>
  </div>
</template>

<style scoped>
tbody {
  display: block;
  columns: 2;
  column-gap: 24px;
}
tr {
  display: grid;
  grid-template-columns: 1fr auto;
  break-inside: avoid;
}
</style>
