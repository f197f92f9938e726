<script setup lang="ts">
import { type Finding, passes } from '@shared/analysis/bench-checks/result'
import { formatNumber, withUnit } from '@shared/util/format'

defineProps<{ findings: readonly Finding[]; judged: boolean }>()

const expectation = ({ expected, limits }: Finding): string =>
  limits ? limits.map((limit) => formatNumber(limit, 3)).join(' to ') : `typically ${formatNumber(expected, 3)}`
</script>

<template>
  <table>
    <thead>
      <tr>
        <th><span class="spoken">Figure</span></th>
        <th class="number">Measured</th>
        <th class="number">Expected</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="finding in findings" :key="finding.label">
        <th scope="row">{{ finding.label }}</th>
        <td class="number" :class="{ danger: judged && !passes(finding) }">
          {{ withUnit(finding.measured, finding.unit, finding.unit === 'mV' ? 4 : 3) }}
        </td>
        <td class="number muted" :title="`Datasheet: ${withUnit(finding.expected, finding.unit, 4)}`">
          {{ expectation(finding) }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th,
td {
  padding: 1px 0;
  font-size: 12px;
}
</style>
