<script setup lang="ts">
import { CircleAlert, CircleCheck, TriangleAlert } from '@lucide/vue'
import { computed, nextTick, reactive, ref, useId, useTemplateRef } from 'vue'
import { checkFormula, type FormulaSummary, putFormula } from '@shared/api/math'
import type { Role } from '@shared/model/channel'
import { nameInFormula } from '@shared/model/formula'
import { messageOf } from '@shared/util/errors'
import ChoiceField from '../../components/ChoiceField.vue'
import ModalDialog from '../../components/ModalDialog.vue'
import { call } from '../../host/workbench'
import { channelToReveal, overlay, showChannels } from '../../plot/lanes'
import { ROLE_CHOICES } from '../../state/roles'
import { channels, selectedChannel, selectedSource } from '../../state/session'
import { useQuery } from '../../state/use-query'
import { type Example, examplesFor } from './examples'

const props = defineProps<{ edited?: FormulaSummary }>()
const emit = defineEmits<{ close: [] }>()

const ROLES: { value: Role | null; label: string }[] = [{ value: null, label: 'From its name' }, ...ROLE_CHOICES]
// A name that is still to be typed is no fault until the form is sent.
const UNNAMED = 'this channel'
const id = useId()
const field = useTemplateRef('field')
const { name = '', unit = '', formula = '', role = null } = props.edited ?? {}
const draft = reactive({ name, unit, formula, role, overlaid: false, hint: '' })
const refusal = ref<string | null>(null)

const definition = computed(() => ({
  id: props.edited?.id,
  sourceId: selectedSource.value?.id,
  name: draft.name.trim(),
  unit: draft.unit.trim(),
  role: draft.role ?? undefined,
  formula: draft.formula,
}))
const { result } = useQuery(
  () => definition.value,
  async (asked) => {
    refusal.value = null
    return { formula: asked.formula, ...(await call(checkFormula, { ...asked, name: asked.name || UNNAMED })) }
  },
)
const check = computed(() => (result.value?.formula.trim() ? result.value : undefined))
const fault = computed(() => refusal.value ?? check.value?.fault)
const faultAt = computed(() => (check.value && check.value.fault !== null ? check.value.at : null))
const passed = computed(() => (check.value?.fault === null ? check.value : undefined))
const inputs = computed(() => channels.value.filter((channel) => channel.id !== props.edited?.id))
const examples = computed(() =>
  selectedChannel.value && !props.edited ? examplesFor(selectedChannel.value, channels.value) : [],
)

function take({ name, formula, hint, unit = '', role, overlaid = false }: Example): void {
  Object.assign(draft, { name, formula, hint, unit, role: role ?? null, overlaid })
  field.value?.focus()
}

async function insert(text: string): Promise<void> {
  const [start, end] = [field.value?.selectionStart ?? 0, field.value?.selectionEnd ?? 0]
  draft.formula = draft.formula.slice(0, start) + text + draft.formula.slice(end)
  await nextTick()
  field.value?.focus()
  field.value?.setSelectionRange(start + text.length, start + text.length)
}

async function save(): Promise<void> {
  try {
    const saved = await call(putFormula, definition.value)
    if (draft.overlaid) overlay(saved.id, saved.inputId)
    else showChannels([saved.id], true)
    channelToReveal.value = saved.id
    emit('close')
  } catch (error) {
    refusal.value = messageOf(error)
  }
}
</script>

<template>
  <ModalDialog
    class="formula-dialog"
    :title="edited ? `Edit ${edited.name}` : 'New computed channel'"
    @close="emit('close')"
    @submit="save"
  >
    <div v-if="examples.length > 0" class="row wrap" role="group" aria-label="Examples">
      <span class="muted">Examples</span>
      <button v-for="example in examples" :key="example.label" type="button" @click="take(example)">
        {{ example.label }}
      </button>
    </div>
    <div class="stack tight">
      <label :for="`${id}-formula`">Formula</label>
      <input
        :id="`${id}-formula`"
        ref="field"
        v-model="draft.formula"
        class="mono"
        autofocus
        autocomplete="off"
        spellcheck="false"
        placeholder="Type one, or take an example"
        :aria-invalid="faultAt !== null"
        :aria-describedby="`${id}-verdict`"
      />
      <div :id="`${id}-verdict`" class="verdict" role="status">
        <p v-if="fault" class="danger"><CircleAlert :size="14" /> {{ fault }}</p>
        <p v-if="check && faultAt !== null" class="mono place" aria-hidden="true">
          <span>{{ check.formula.slice(Math.max(0, faultAt - 30), faultAt) }}</span>
          <mark>{{ check.formula[faultAt] ?? ' ' }}</mark>
          <span>{{ check.formula.slice(faultAt + 1, faultAt + 30) }}</span>
        </p>
        <template v-if="passed && !fault">
          <p v-for="warning in passed.warnings" :key="warning" class="warning">
            <TriangleAlert :size="14" /> {{ warning }}
          </p>
          <p v-if="passed.warnings.length === 0" class="good">
            <CircleCheck :size="14" /> The formula can be computed.
          </p>
          <small>{{ draft.hint }}</small>
        </template>
      </div>
    </div>
    <div class="row wrap names" role="group" aria-label="Insert a channel">
      <span class="muted">Insert</span>
      <button
        v-for="channel in inputs"
        :key="channel.id"
        type="button"
        class="mono"
        :title="`Insert ${channel.name}`"
        @click="insert(nameInFormula(channel.name))"
      >
        {{ channel.name }} <small>{{ channel.unit }}</small>
      </button>
    </div>
    <details>
      <summary>Functions</summary>
      <dl class="facts">
        <dt>Operators</dt>
        <dd class="mono">+ - * / ^ % &lt; &lt;= &gt; &gt;= == != &amp;&amp; || ! if(test, a, b) pi</dd>
        <dt>Of a value</dt>
        <dd class="mono">
          abs sqrt exp ln log10 log2 pow min max hypot round floor ceil sign sin cos tan asin acos atan atan2
        </dd>
        <dt>Over time</dt>
        <dd class="mono">
          derivative(x) average(x, s) lowpass(x, Hz) highpass(x, Hz) bandpass(x, Hz, Hz) notch(x, Hz)
        </dd>
      </dl>
    </details>
    <div class="field">
      <label :for="`${id}-name`">Name</label>
      <input :id="`${id}-name`" v-model="draft.name" maxlength="80" autocomplete="off" spellcheck="false" />
    </div>
    <div class="field">
      <label :for="`${id}-unit`">Unit</label>
      <input :id="`${id}-unit`" v-model="draft.unit" maxlength="24" autocomplete="off" :placeholder="passed?.unit" />
    </div>
    <ChoiceField v-model="draft.role" label="Role" :choices="ROLES" />
    <label class="check"><input v-model="draft.overlaid" type="checkbox" /> Lay it over its first input</label>
    <template #actions>
      <button class="primary">{{ edited ? 'Save' : 'Add' }}</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
dialog.formula-dialog {
  width: 760px;
}
.field {
  grid-template-columns: 60px 280px;
}
.verdict {
  min-height: 44px;
  overflow-wrap: anywhere;
}
.verdict svg {
  vertical-align: -2px;
}
.place {
  padding-left: 18px;
  white-space: pre;
}
mark {
  border-radius: 2px;
  background: var(--danger);
  color: var(--surface);
}
.names {
  max-height: 92px;
  overflow-y: auto;
}
dl.facts dd {
  text-align: left;
}
</style>
