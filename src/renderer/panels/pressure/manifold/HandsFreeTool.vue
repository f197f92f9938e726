<script setup lang="ts">
import { FolderOpen, Plug } from '@lucide/vue'
import { connect } from '../../../state/actions'
import { openConnectDialog } from '../../../state/layout'
import { pickAndOpen } from '../../../state/open-file'
import { sources } from '../../../state/session'
import ManifoldRun from './ManifoldRun.vue'
import ManifoldSetup from './ManifoldSetup.vue'
import { useRun } from './run-state'

const PRACTICE = { sensors: 4, lastSensor: 'bowed', gauge: 'streams' }
const { result: run, refresh } = useRun()
const practise = () => connect({ device: 'cuff', link: { kind: 'simulator', options: { controls: PRACTICE } } })
</script>

<template>
  <ManifoldRun v-if="run" :key="JSON.stringify(run.plan)" :run="run" @changed="refresh" />
  <ManifoldSetup v-else-if="run === null && sources.length > 0" @started="refresh" />
  <section v-else-if="run === null" class="card stack">
    <h2>Calibrate against a gauge</h2>
    <p class="muted">Connect the sensors and the gauge that share a manifold, or open a recording of them.</p>
    <div class="row">
      <button class="primary" @click="openConnectDialog({ device: 'text' })"><Plug />Connect a board or gauge…</button>
      <button @click="practise">Practise with four sensors</button>
      <button @click="pickAndOpen"><FolderOpen />Open a file…</button>
    </div>
  </section>
</template>
