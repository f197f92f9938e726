<script setup lang="ts">
import { RefreshCw } from '@lucide/vue'
import { onMounted, ref } from 'vue'
import { type Check, checkComputer, checksAsText } from '@shared/api/doctor'
import CopyButton from '../components/CopyButton.vue'
import { call } from '../host/workbench'

const BADGES = { ok: 'good', warning: 'warning', failed: 'danger' }

const checks = ref<Check[]>([])
const checking = ref(false)

async function check(): Promise<void> {
  checking.value = true
  checks.value = await call(checkComputer, {}).finally(() => (checking.value = false))
}

onMounted(check)
</script>

<template>
  <div class="stack tight">
    <div class="row">
      <span class="grow muted" role="status">
        {{
          checking ? 'Checking… Bluetooth can take a few seconds.' : 'The command "vitalbench doctor" prints the same.'
        }}
      </span>
      <button type="button" :disabled="checking" @click="check"><RefreshCw />Check again</button>
      <CopyButton class="primary" :disabled="checks.length === 0" :text="checksAsText(checks)">
        Copy for a bug report
      </CopyButton>
    </div>
    <table aria-label="Checks">
      <tbody>
        <tr v-for="{ id, title, status, detail, cure } in checks" :key="id">
          <td>
            <span class="badge" :class="BADGES[status]">{{ status }}</span>
          </td>
          <th scope="row">{{ title }}</th>
          <td class="finding">
            <p>{{ detail }}</p>
            <p v-if="cure" class="muted">{{ cure }}</p>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
td,
th {
  position: static;
  vertical-align: baseline;
  white-space: nowrap;
}
th {
  color: inherit;
}
.finding {
  width: 100%;
  white-space: normal;
  overflow-wrap: anywhere;
}
</style>
