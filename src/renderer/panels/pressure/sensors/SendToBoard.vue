<script setup lang="ts">
import { computed, reactive, ref } from 'vue'
import { verdictOf, verify } from '@shared/analysis/pressure/calibration/verification'
import { type BoardTemplate, commands, sendToBoard } from '@shared/api/pressure/commands'
import { type Calibration, calibrationIn } from '@shared/model/calibration'
import { boardCommand } from '@shared/reports/pressure/board-command'
import { isGaugeOf, nameOnPort, wrongTarget } from '@shared/reports/pressure/board-target'
import { hundredths } from '@shared/reports/pressure/calibration-words'
import { messageOf } from '@shared/util/errors'
import ChoiceField from '../../../components/ChoiceField.vue'
import ModalDialog from '../../../components/ModalDialog.vue'
import { call, useTopic } from '../../../host/workbench'
import CommandFields from '../CommandFields.vue'
import { liveChannels, placeOf, portOf, useCalibrations } from '../pressure-state'

const props = defineProps<{ calibration: Calibration; channelId?: string }>()
const emit = defineEmits<{ close: [] }>()

const template = reactive<BoardTemplate>({ text: '', ending: 'LF', ...useTopic(commands).value.template })
// Never a guess: another channel's sensor must not get this line.
const own = liveChannels.value.find(({ setup }) => calibrationIn(setup)?.sensor === props.calibration.sensor)
const target = ref(liveChannels.value.find(({ id }) => id === props.channelId)?.id ?? own?.id ?? '')
const boards = computed(() =>
  liveChannels.value.map((one) => ({ ...one, port: portOf(one) })).filter((one) => !isGaugeOf(props.calibration, one)),
)
const board = computed(() => boards.value.find(({ id }) => id === target.value))
const choices = computed(() => [
  { value: '', label: 'Choose the sensor’s channel' },
  ...boards.value.map((one) => ({ value: one.id, label: placeOf(one) })),
])
const failure = ref('')
const busy = ref(false)

const preview = computed(() => {
  const channel = board.value
  const wrong = channel && wrongTarget(props.calibration, channel)
  if (wrong || !channel || template.text === '') return wrong ?? null
  try {
    return boardCommand(template.text, props.calibration, channel.declaredName)
  } catch (error) {
    return messageOf(error)
  }
})
const ready = computed(() => (typeof preview.value === 'string' ? null : preview.value))
const history = useCalibrations()
/** A channel that was sent a line has no calibration in force to tell its sensor by. */
const lastSentThere = computed(() => {
  const place = board.value && nameOnPort(board.value.declaredName, board.value.port)
  const sendings = (history.value ?? []).flatMap(({ sensor, sent = [] }) => sent.map((one) => ({ ...one, sensor })))
  return sendings.sort((one, other) => one.at.localeCompare(other.at)).findLast(({ to }) => to === place)?.sensor
})
const doubt = computed(() => {
  const { sensor } = props.calibration
  if (!ready.value || target.value === (props.channelId ?? own?.id)) return ''
  if (lastSentThere.value && lastSentThere.value !== sensor)
    return `That board was last sent the calibration of ${lastSentThere.value}. Check that it now has ${sensor}.`
  return (props.channelId ?? own)
    ? `${sensor} was calibrated on another channel. Check that it is now on this one.`
    : ''
})
const { pass } = verify(props.calibration)
const correctsPressures = Math.abs(props.calibration.gain - 1) < 0.2

async function send(): Promise<void> {
  if (!ready.value || busy.value) return
  busy.value = true
  try {
    await call(sendToBoard, { id: props.calibration.id, channelId: target.value, template: { ...template } })
    emit('close')
  } catch (error) {
    failure.value = messageOf(error)
  }
  busy.value = false
}
</script>

<template>
  <ModalDialog
    :title="`Send the calibration of ${calibration.sensor} to its board`"
    @close="emit('close')"
    @submit="send"
  >
    <ChoiceField v-model="target" label="Board of" :choices="choices" />
    <CommandFields
      v-model:text="template.text"
      v-model:ending="template.ending"
      label="Template"
      placeholder="CAL {channel} {gain} {offset}"
    />
    <small>
      mmHg = raw × {gain} + {offset}. There are also {serial} and {channel}, and forms such as {gain:.8f} or
      {gain*65536:d}.
    </small>
    <p v-if="ready" class="notice" role="status">
      <span class="mono">{{ ready.text }}</span>
      <small v-if="ready.roundingError >= 0.005"
        ><br />Rounding moves the pressure by up to {{ hundredths(ready.roundingError) }} mmHg.</small
      >
    </p>
    <p v-else-if="preview" class="notice danger" role="status">{{ preview }}</p>
    <p v-if="doubt" class="notice warning" role="alert">{{ doubt }}</p>
    <p v-if="!pass" class="notice warning">The verdict on this calibration is “{{ verdictOf(pass) }}”.</p>
    <p v-if="correctsPressures" class="notice warning">
      The gain is near 1, so the board may convert its readings already. If this command replaces its coefficients,
      reset them and calibrate its raw readings instead.
    </p>
    <p class="muted">
      The command goes on the certificate. The channel’s own calibration is taken off, so that it is not applied twice.
      Then verify the board.
    </p>
    <p v-if="failure" class="notice danger" role="alert">{{ failure }}</p>
    <template #actions><button class="primary" :disabled="!ready || busy">Send</button></template>
  </ModalDialog>
</template>
