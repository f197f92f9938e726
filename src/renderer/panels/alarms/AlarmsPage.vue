<script setup lang="ts">
import { Pencil, Plus, Trash, Volume2 } from '@lucide/vue'
import { shallowRef } from 'vue'
import { type AlarmRule, type AlarmStatus, changeAlarm, removeAlarm } from '@shared/api/alarms'
import { withUnit } from '@shared/util/format'
import { call } from '../../host/workbench'
import { ALARM_SIGNS, alarms } from '../../state/alarms'
import { liveValues } from '../../state/live-values'
import { testSound } from './alarm-sound'
import AlarmDialog from './AlarmDialog.vue'
import MuteControl from './MuteControl.vue'

const WATCH = {
  off: ['muted', 'off'],
  absent: ['muted', 'not connected'],
  starting: ['muted', 'waiting for a value'],
  normal: ['good', 'in range'],
  pending: ['warning', 'delay running'],
  raised: ['danger', 'raised'],
} as const
const ERROR_USE = { sure: 'widens the range', possible: 'narrows the range', none: 'ignored' }

const editing = shallowRef<{ rule: AlarmRule | null } | null>(null)
const stateOf = ({ watch, episode }: AlarmStatus): string =>
  episode?.active ? ALARM_SIGNS[episode.condition] : WATCH[watch][1]
</script>

<template>
  <div class="page stack">
    <div class="row">
      <h1 class="grow">Alarms</h1>
      <MuteControl :minutes="[2, 15, 60]" />
      <button @click="testSound"><Volume2 />Test the sound</button>
      <button class="primary" :disabled="liveValues.length === 0" @click="editing = { rule: null }">
        <Plus />New alarm
      </button>
    </div>
    <div class="card">
      <p v-if="alarms.alarms.length === 0" class="empty">
        {{ liveValues.length > 0 ? 'No alarms yet.' : 'Connect a device to set an alarm on one of its values.' }}
      </p>
      <table v-else>
        <thead>
          <tr>
            <th>On</th>
            <th>Value</th>
            <th>State</th>
            <th class="number">Now</th>
            <th class="number">Low</th>
            <th class="number">High</th>
            <th>Its error</th>
            <th class="number">Hysteresis</th>
            <th class="number">Delay</th>
            <th><span class="spoken">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ rule, ...status } in alarms.alarms" :key="rule.id">
            <td>
              <input
                type="checkbox"
                :aria-label="`Watch ${rule.label}`"
                :checked="rule.enabled"
                @change="call(changeAlarm, { id: rule.id, enabled: !rule.enabled })"
              />
            </td>
            <td class="name">
              <div class="clip" :title="rule.label">{{ rule.label }}</div>
              <div class="muted clip" :title="rule.origin">{{ rule.origin }}</div>
            </td>
            <td class="state">
              <span class="badge" :class="WATCH[status.watch][0]">{{ stateOf({ rule, ...status }) }}</span>
            </td>
            <td class="number now">{{ status.valueText }}</td>
            <td class="number">{{ withUnit(rule.limits.low, rule.unit) }}</td>
            <td class="number">{{ withUnit(rule.limits.high, rule.unit) }}</td>
            <td>{{ ERROR_USE[rule.limits.allowance] }}</td>
            <td class="number">{{ withUnit(rule.limits.hysteresis, rule.unit) }}</td>
            <td class="number">{{ withUnit(rule.limits.delaySeconds, 's') }}</td>
            <td>
              <div class="row end">
                <button @click="editing = { rule }"><Pencil />Edit</button>
                <button @click="call(removeAlarm, { id: rule.id })"><Trash />Remove</button>
              </div>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <small>
      Alarms watch the live bench, also while a file is shown. Each also sounds when its value is lost, and each is an
      event in the recording.
    </small>
    <AlarmDialog v-if="editing" :rule="editing.rule" @close="editing = null" />
  </div>
</template>

<style scoped>
.name {
  width: 22%;
  max-width: 0;
}
.state {
  width: 130px;
}
.now {
  width: 100px;
}
td {
  white-space: nowrap;
}
</style>
