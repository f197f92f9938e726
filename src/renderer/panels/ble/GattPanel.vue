<script setup lang="ts">
import { computed } from 'vue'
import type { SourceSummary } from '@shared/api/session'
import { rssiState, tableState } from '@shared/protocols/gatt/decoder'
import { HEALTH_PROFILES } from '@shared/protocols/gatt/health/profiles'
import { healthPortsState } from '@shared/protocols/gatt/health/state'
import { uuidName } from '@shared/protocols/gatt/names'
import { characteristicsOf, dashedUuid } from '@shared/protocols/gatt/profile'
import { withUnit } from '@shared/util/format'
import LinkConditions from '../../components/LinkConditions.vue'
import { stateOf } from '../../state/session'
import CharacteristicRow from './CharacteristicRow.vue'

const props = defineProps<{ source: SourceSummary }>()
const table = computed(() => stateOf(props.source, tableState))
/** A log has no table, so its health characteristics are put under their standard services. */
function loggedServices() {
  const logged = (stateOf(props.source, healthPortsState) ?? []).map(({ port, uuid }) => ({
    port,
    uuid,
    service: HEALTH_PROFILES.get(uuid)?.service ?? '',
    properties: [],
  }))
  return [...new Set(logged.map(({ service }) => service))].map((uuid) => ({
    uuid,
    characteristics: logged.filter(({ service }) => service === uuid),
  }))
}

const services = computed(() => {
  if (!table.value) return loggedServices()
  const all = table.value.services
  const unplaced = characteristicsOf(all)
  return all.map(({ uuid, characteristics }) => ({ uuid, characteristics: unplaced.splice(0, characteristics.length) }))
})
</script>

<template>
  <div v-if="table || services.length > 0" class="panel stack">
    <p v-if="table" class="row">
      <strong class="clip">{{ table.name || 'No name' }}</strong>
      <span class="mono muted">{{ table.address }}</span>
      <span class="muted">RSSI {{ withUnit(stateOf(source, rssiState) ?? null, 'dBm') }}</span>
    </p>
    <LinkConditions :source="source" />
    <table aria-label="Services and characteristics">
      <tbody v-for="(service, index) in services" :key="index">
        <tr>
          <th colspan="3" scope="rowgroup">
            {{ uuidName(service.uuid) ?? 'Unknown' }} service <span class="mono">{{ dashedUuid(service.uuid) }}</span>
          </th>
        </tr>
        <CharacteristicRow
          v-for="characteristic in service.characteristics"
          :key="characteristic.port"
          :source="source"
          :characteristic="characteristic"
        />
      </tbody>
    </table>
  </div>
  <p v-else class="empty">No services are known at this point.</p>
</template>

<style scoped>
th {
  background: var(--page);
}
</style>
