<script setup lang="ts">
import { Download, Send, Trash } from '@lucide/vue'
import { computed, ref } from 'vue'
import { standingFailure } from '@shared/analysis/pressure/calibration/standing-failure'
import * as api from '@shared/api/pressure/records'
import type { Calibration } from '@shared/model/calibration'
import { cHeader } from '@shared/reports/pressure/c-header'
import { describeFailure } from '@shared/reports/pressure/calibration-words'
import { certificate } from '@shared/reports/pressure/certificate'
import { encodeUtf8 } from '@shared/util/bytes'
import { localMinute } from '@shared/util/format'
import ModalDialog from '../../../components/ModalDialog.vue'
import { saveAs } from '../../../host/download'
import { bridge, call } from '../../../host/workbench'
import DetailsDialog from '../DetailsDialog.vue'
import { channel, distinctName, inForce, liveChannels, useCalibrations } from '../pressure-state'
import VerificationView from '../VerificationView.vue'
import { fileNameOf, saveCertificate } from './files'
import SendToBoard from './SendToBoard.vue'

/** `channelId` is the sensor's own channel, where that is known. */
const props = defineProps<{ calibration: Calibration; stored: boolean; channelId?: string }>()
const { id } = props.calibration
const history = useCalibrations()
const failure = computed(() => standingFailure(props.calibration, history.value ?? []))
const lastSent = computed(() => props.calibration.sent?.at(-1))
const dialog = ref<'details' | 'delete' | 'send' | null>(null)

const nameFor = (extension: string): string => fileNameOf(props.calibration, extension)
const savePdf = () => bridge.savePdf?.(certificate(props.calibration, new Date()), nameFor('pdf'))
const exportFile = async () => saveAs(nameFor('json'), await call(api.exportCalibrations, { ids: [id] }))
const addToStore = () =>
  call(api.importCalibrations, { name: 'The recording', bytes: encodeUtf8(JSON.stringify(props.calibration)) })
</script>

<template>
  <div class="row wrap">
    <button
      v-if="channel && !channelId"
      class="primary"
      :disabled="!stored || inForce?.id === id"
      @click="call(api.applyCalibration, { channelId: channel.id, id })"
    >
      Apply to {{ distinctName(channel) }}
    </button>
    <button @click="saveCertificate(calibration)"><Download />Certificate (HTML)</button>
    <button v-if="bridge.savePdf" @click="savePdf"><Download />Certificate (PDF)</button>
    <button v-if="!calibration.inBoard" @click="saveAs(nameFor('h'), cHeader(calibration))">
      <Download />C header
    </button>
    <template v-if="stored">
      <button v-if="liveChannels.length > 0 && !calibration.inBoard" @click="dialog = 'send'">
        <Send />Send to the board…
      </button>
      <button @click="exportFile">Export</button>
      <button @click="dialog = 'details'">Details…</button>
      <button v-if="!channelId" @click="dialog = 'delete'"><Trash />Delete…</button>
    </template>
    <button v-else title="It is in force on the channel, and not in this computer’s store" @click="addToStore">
      Add to the store
    </button>
  </div>
  <p v-if="failure" class="notice danger">{{ describeFailure(failure) }}</p>
  <p v-if="lastSent" class="notice" role="status">
    Sent to {{ lastSent.to }} on {{ localMinute(lastSent.at) }}: <span class="mono">{{ lastSent.command }}</span>
  </p>
  <VerificationView :calibration="calibration">
    <span v-if="calibration.revision" class="muted">Revision {{ calibration.revision.number }}</span>
    <span v-if="calibration.simulated" class="badge warning">simulated</span>
  </VerificationView>
  <DetailsDialog
    v-if="dialog === 'details'"
    title="Certificate details"
    action="Save as a new revision"
    :details="calibration.details"
    :created-at="calibration.createdAt"
    @close="dialog = null"
    @submit="call(api.describeCalibration, { id, details: $event }).then(() => (dialog = null))"
  />
  <SendToBoard v-if="dialog === 'send'" :calibration="calibration" :channel-id="channelId" @close="dialog = null" />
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
