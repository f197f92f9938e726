<script setup lang="ts">
import { ArrowDown, ArrowUp, Ellipsis, X } from '@lucide/vue'
import { computed, reactive } from 'vue'
import { fieldColours, pointedPath } from '../colours'
import { draft, fault, put, valueAt } from '../draft'
import { formOf, type ListKind, newItems } from './properties'
import PropertyInput from './PropertyInput.vue'

/** The list at `path` in the draft: fields, the bits of a word, or the kinds of a choice. */
const props = defineProps<{ path: string; of: ListKind }>()
const opened = reactive(new Set<number>())
const list = computed(() => (valueAt(props.path) ?? []) as object[])

const rows = computed(() =>
  list.value.map((item, index) => {
    const path = `${props.path}[${index}]`
    const form = formOf(item, props.of)
    const faultyKey = fault.value?.path.startsWith(path) ? fault.value.path.slice(path.length + 1) : null
    const name = 'name' in item && typeof item.name === 'string' ? item.name : ''
    return {
      path,
      form,
      title: `${form.title} ${name}`.trim(),
      // A fault further in is shown there.
      reason: faultyKey === null || (form.inner && faultyKey.includes('[')) ? null : fault.value?.reason,
      isOpen: opened.has(index) || form.more.some(({ key }) => key === faultyKey),
      hasMore: form.more.some(({ key }) => key in item && key !== 'name' && key !== 'counter'),
    }
  }),
)

const additions = computed(() => {
  let number = 1
  while (draft.current.includes(`"ch${number}"`)) number++
  return newItems(props.of, `ch${number}`)
})

function rearrange(items: object[]): void {
  opened.clear()
  put(props.path, items)
}

function move(index: number, by: number): void {
  rearrange(list.value.toSpliced(index, 1).toSpliced(index + by, 0, list.value[index]))
}

/** Values go before the check and the closing bytes. */
function add({ target }: Event): void {
  const menu = target as HTMLSelectElement
  const item = additions.value[Number(menu.value)]
  const closes = (one: object): boolean => 'check' in one || 'const' in one
  const last = list.value.findLastIndex((one) => 'check' in one || !closes(one))
  const hasBody = props.of === 'field' && last >= 0 && !('const' in item)
  menu.value = ''
  rearrange(list.value.toSpliced(hasBody ? last + Number(!closes(list.value[last])) : Infinity, 0, item))
}
</script>

<template>
  <div class="stack tight">
    <div
      v-for="({ path: at, form, title, reason, isOpen, hasMore }, index) in rows"
      :key="index"
      class="stack tight"
      role="group"
      :aria-label="title"
    >
      <div class="row line" @mouseenter="pointedPath = at" @mouseleave="pointedPath = null">
        <span class="kind" :style="{ borderColor: fieldColours.get(at) }">{{ form.title }}</span>
        <template v-for="property in form.main" :key="property.key">
          <small v-if="property.key === 'from'">from {{ of === 'bits' ? 'bit' : 'byte' }}</small>
          <small v-if="property.key === 'width'">width</small>
          <PropertyInput :path="at" :property="property" />
        </template>
        <span v-if="form.main.length < 2 && form.inner" class="grow" />
        <span class="actions">
          <button
            class="quiet"
            :class="{ hidden: form.more.length === 0, set: hasMore }"
            aria-label="More"
            :title="form.more.map(({ label }) => label).join(', ')"
            :aria-pressed="isOpen"
            @click="opened.delete(index) || opened.add(index)"
          >
            <Ellipsis />
          </button>
          <button class="quiet" aria-label="Move up" :disabled="index === 0" @click="move(index, -1)">
            <ArrowUp />
          </button>
          <button class="quiet" aria-label="Move down" :disabled="index === rows.length - 1" @click="move(index, 1)">
            <ArrowDown />
          </button>
          <button class="icon quiet" aria-label="Remove" @click="rearrange(list.toSpliced(index, 1))"><X /></button>
        </span>
      </div>
      <div v-if="isOpen" class="more">
        <PropertyInput v-for="property in form.more" :key="property.key" :path="at" :property="property" labelled />
      </div>
      <small v-if="reason" class="danger reason">{{ reason }}</small>
      <FieldList v-if="form.inner" class="inner" :path="`${at}.${form.inner[0]}`" :of="form.inner[1]" />
    </div>
    <select class="add" :aria-label="path === 'fields' ? 'Add a field' : 'Add inside'" @change="add">
      <option value="" selected hidden>{{ path === 'fields' ? '+ Add a field' : '+ Add inside' }}</option>
      <option v-for="(item, index) in additions" :key="index" :value="index">{{ formOf(item, of).title }}</option>
    </select>
  </div>
</template>

<style scoped>
.line {
  gap: 4px;
}
.line > small {
  white-space: nowrap;
}
.kind {
  flex: 0 0 66px;
  padding-left: 5px;
  border-left: 4px solid transparent;
  color: var(--muted);
  font-size: 12px;
  white-space: nowrap;
}
.actions {
  display: flex;
}
.actions button {
  width: 21px;
  height: 24px;
  padding: 0;
}
.hidden {
  visibility: hidden;
}
.set {
  color: var(--accent);
  font-weight: 700;
}
.more {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 4px 8px;
  margin: 0 0 6px 70px;
}
.reason {
  margin-left: 70px;
}
.inner {
  margin-left: 1px;
  padding-left: 10px;
  border-left: 2px solid var(--border);
}
.add {
  align-self: start;
  height: 22px;
  border-color: transparent;
  background: var(--surface);
  color: var(--accent);
  font-size: 12px;
}
</style>
