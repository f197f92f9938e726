<script setup lang="ts">
import ModalDialog from '../components/ModalDialog.vue'
import TabBar from '../components/TabBar.vue'
import { layout } from '../state/layout'
import DoctorReport from './DoctorReport.vue'
import KeyList from './KeyList.vue'

const TABS = [
  { id: 'keys', title: 'Keys and mouse' },
  { id: 'doctor', title: 'Check this computer' },
]
</script>

<template>
  <ModalDialog title="Help" wide>
    <TabBar v-model="layout.help" label="Help" :tabs="TABS" />
    <div class="topic" tabindex="0">
      <DoctorReport v-if="layout.help === 'doctor'" />
      <KeyList v-else />
    </div>
  </ModalDialog>
</template>

<style scoped>
.topic {
  height: min(500px, 100vh - 220px);
  overflow-y: auto;
}
</style>
