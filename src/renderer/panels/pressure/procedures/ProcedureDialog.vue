<script setup lang="ts">
import { reactive, ref } from 'vue'
import { coverageFault } from '@shared/analysis/pressure/calibration/coverage'
import { removeProcedure, saveProcedure } from '@shared/api/pressure/procedures'
import { leakLimits, type Procedure, procedure } from '@shared/model/procedure'
import { checked } from '@shared/util/checked'
import { messageOf, UserError } from '@shared/util/errors'
import ChoiceField from '../../../components/ChoiceField.vue'
import ModalDialog from '../../../components/ModalDialog.vue'
import NumberField from '../../../components/NumberField.vue'
import TextField from '../../../components/TextField.vue'
import { call } from '../../../host/workbench'
import LeakLimitFields from '../LeakLimitFields.vue'
import { limits } from '../pressure-state'

const props = defineProps<{ edited?: Procedure }>()
const emit = defineEmits<{ close: []; chosen: [name: string | null] }>()

const DIRECTIONS = [
  { value: 'up', label: 'Going up' },
  { value: 'down', label: 'Coming down' },
  { value: 'both', label: 'Up, then down' },
] as const
const form = reactive({
  name: props.edited?.name ?? '',
  pressures: props.edited?.pressures.join(', ') ?? '0, 50, 100, 150, 200, 250, 300',
  directions: props.edited?.directions ?? 'both',
  errorLimit: (props.edited ?? limits.value).errorLimit as number | null,
  hasLeakTest: !!props.edited?.leak,
  leak: leakLimits.parse(props.edited?.leak ?? limits.value),
})
const failure = ref('')
const deleting = ref(false)

function filledIn(): Procedure {
  if (!form.name) throw new UserError('Give the procedure a name.')
  const words = form.pressures.split(/[\s,;]+/).filter(Boolean)
  const stray = words.find((word) => !Number.isFinite(Number(word)))
  if (stray) throw new UserError(`“${stray}” is not a pressure. Type numbers in mmHg, with commas between.`)
  const pressures = words.map(Number).sort((one, other) => one - other)
  const made = checked(procedure, { ...form, pressures, leak: form.hasLeakTest ? form.leak : null }, 'Cannot save')
  // Two pressures give a line, and claim no check. More are meant to pass.
  const range = [pressures[0], pressures[pressures.length - 1]] as const
  const fault = pressures.length > 2 && coverageFault(pressures, range, made.errorLimit)
  if (fault) throw new UserError(`No sensor could pass with these. ${fault}`)
  return made
}

async function finish(work: () => Promise<string | null>): Promise<void> {
  try {
    emit('chosen', await work())
    emit('close')
  } catch (error) {
    failure.value = messageOf(error)
  }
}

const save = () =>
  finish(async () => {
    const made = filledIn()
    await call(saveProcedure, { procedure: made, replaces: props.edited?.name })
    return made.name
  })
const remove = () => finish(() => call(removeProcedure, { name: props.edited?.name ?? '' }).then(() => null))
</script>

<template>
  <ModalDialog
    :title="edited ? 'Edit the procedure' : 'New procedure'"
    @close="emit('close')"
    @submit="save"
    @input="failure = ''"
  >
    <TextField v-model="form.name" label="Name" :maxlength="80" />
    <TextField v-model="form.pressures" label="Pressures" hint="In mmHg, with commas between." :maxlength="400" />
    <ChoiceField v-model="form.directions" label="Directions" :choices="DIRECTIONS" />
    <NumberField v-model="form.errorLimit" label="Error limit" unit="mmHg" :min="0.01" :max="100" />
    <label class="check"><input v-model="form.hasLeakTest" type="checkbox" />End with a leak test</label>
    <LeakLimitFields v-if="form.hasLeakTest" :limits="form.leak" @change="Object.assign(form.leak, $event)" />
    <p v-if="failure" class="notice danger" role="alert">{{ failure }}</p>
    <template #actions>
      <button v-if="edited" type="button" @click="deleting ? remove() : (deleting = true)">
        {{ deleting ? 'Delete for good' : 'Delete…' }}
      </button>
      <button class="primary">Save</button>
    </template>
  </ModalDialog>
</template>
