<script setup lang="ts">
import { Download, Trash } from '@lucide/vue'
import { computed, ref } from 'vue'
import { standingFailure } from '@shared/analysis/pressure/calibration/standing-failure'
import * as api from '@shared/api/pressure/records'
import type { Calibration } from '@shared/model/calibration'
import { cHeader } from '@shared/reports/pressure/c-header'
import { describeFailure } from '@shared/reports/pressure/calibration-words'
import { certificate, certificateNumber } from '@shared/reports/pressure/certificate'
import { encodeUtf8 } from '@shared/util/bytes'
import { safeFileName } from '@shared/util/file-name'
import { localMinute } from '@shared/util/format'
import ModalDialog from '../../../components/ModalDialog.vue'
import { saveAs } from '../../../host/download'
import { bridge, call } from '../../../host/workbench'
import DetailsForm from '../DetailsForm.vue'
import { channel, inForce, useCalibrations } from '../pressure-state'
import VerificationView from '../VerificationView.vue'

const props = defineProps<{ calibration: Calibration; stored: boolean }>()
const { id } = props.calibration
const history = useCalibrations()
const failure = computed(() => standingFailure(props.calibration, history.value ?? []))
const dialog = ref<'details' | 'delete' | null>(null)

const nameFor = (extension: string): string =>
  safeFileName(`${props.calibration.sensor || 'sensor'}-${certificateNumber(props.calibration)}.${extension}`)
const page = (): string => certificate(props.calibration, new Date())
const savePdf = () => bridge.savePdf?.(page(), nameFor('pdf'))
const exportFile = async () => saveAs(nameFor('json'), await call(api.exportCalibrations, { ids: [id] }))
const addToStore = () =>
  call(api.importCalibrations, { name: 'The recording', bytes: encodeUtf8(JSON.stringify(props.calibration)) })
</script>

<template>
  <div class="row wrap">
    <button
      v-if="channel"
      class="primary"
      :disabled="!stored || inForce?.id === id"
      @click="call(api.applyCalibration, { channelId: channel.id, id })"
    >
      Apply to {{ channel.name }}
    </button>
    <button @click="saveAs(nameFor('html'), page())"><Download />Certificate (HTML)</button>
    <button v-if="bridge.savePdf" @click="savePdf"><Download />Certificate (PDF)</button>
    <button @click="saveAs(nameFor('h'), cHeader(calibration))"><Download />C header</button>
    <template v-if="stored">
      <button @click="exportFile">Export</button>
      <button @click="dialog = 'details'">Details…</button>
      <button @click="dialog = 'delete'"><Trash />Delete…</button>
    </template>
    <button v-else title="It is in force on the channel, and not in this computer’s store" @click="addToStore">
      Add to the store
    </button>
  </div>
  <p v-if="failure" class="notice danger">{{ describeFailure(failure) }}</p>
  <VerificationView :calibration="calibration">
    <span v-if="calibration.simulated" class="badge warning">simulated</span>
  </VerificationView>
  <ModalDialog v-if="dialog === 'details'" title="Certificate details" wide @close="dialog = null">
    <DetailsForm :details="calibration.details" @change="call(api.describeCalibration, { id, details: $event })" />
  </ModalDialog>
  <ModalDialog
    v-if="dialog === 'delete'"
    title="Delete this calibration?"
    @close="dialog = null"
    @submit="call(api.removeCalibration, { id }).then(() => (dialog = null))"
  >
    <p>
      The calibration of {{ localMinute(calibration.createdAt) }} leaves the sensor’s history. Recordings keep their own
      copy.
    </p>
    <template #actions><button class="primary">Delete</button></template>
  </ModalDialog>
</template>
