<script setup lang="ts">
import { computed } from 'vue'
import { REGISTERS } from '@shared/protocols/ads1292r/registers/description'
import { bitsOf, hexDigits, withRegister } from '@shared/protocols/ads1292r/registers/values'
import { edit, pending, problems, reachable, remark, selected, typeRegister, values } from './draft'

const BITS = bitsOf(0xff)

function cellOf(address: number, bit: number) {
  const { name, ones, readOnly, fields } = REGISTERS[address]
  const mask = 1 << bit
  const value = values.value[address]
  const field = fields.find((candidate) => candidate.mask & mask)
  const toggled = withRegister(values.value, address, value ^ mask)
  const locked = ((reachable(toggled)[address] ^ value) & mask) === 0
  const guard =
    readOnly & mask
      ? 'read-only'
      : field
        ? 'cannot be changed alone on a WiER'
        : `must be ${Number((ones & mask) !== 0)}`
  return {
    label: `${name} bit ${bit}`,
    title: [field?.name, locked || !field ? guard : field.title].filter(Boolean).join(': '),
    set: (value & mask) !== 0,
    fixed: !field,
    startsField: !field || (field.mask & (mask << 1)) === 0,
    locked,
    toggled,
  }
}

const rows = computed(() =>
  REGISTERS.map(({ name }, address) => {
    const cells = BITS.map((bit) => cellOf(address, bit))
    return {
      name,
      cells,
      locked: cells.every(({ locked }) => locked),
      severity: problems.value.find(({ register }) => register === name)?.severity,
      unwritten: pending.value.some(({ register }) => register === name),
    }
  }),
)

function commit(address: number, input: HTMLInputElement): void {
  const digits = /^\s*(?:0x)?([0-9a-f]{1,2})\s*$/i.exec(input.value)?.[1]
  if (digits) typeRegister(address, parseInt(digits, 16))
  else remark.value = `"${input.value}" is not a byte in hex, such as A0.`
  input.value = hexDigits(values.value[address])
}
</script>

<template>
  <div class="card map">
    <table aria-label="Register map">
      <thead>
        <tr>
          <th>Register</th>
          <th v-for="bit in BITS" :key="bit" class="bit">{{ bit }}</th>
          <th class="hex">Hex</th>
          <th><span class="spoken">Problems</span></th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(row, address) in rows"
          :key="row.name"
          :class="{ selected: address === selected }"
          @focusin="selected = address"
          @click="selected = address"
        >
          <td class="register">
            <span class="mono muted">{{ hexDigits(address) }}</span>
            <button class="quiet name" :aria-expanded="address === selected">{{ row.name }}</button>
            <span v-if="row.unwritten" class="warning" title="Not written yet">•</span>
          </td>
          <td v-for="cell in row.cells" :key="cell.label" class="bit" :class="{ first: cell.startsField }">
            <button
              class="mono"
              :class="{ fixed: cell.fixed }"
              :aria-label="cell.label"
              :aria-pressed="cell.set"
              :title="cell.title"
              :disabled="cell.locked"
              :tabindex="address === selected ? 0 : -1"
              @click="edit(cell.toggled)"
            />
          </td>
          <td class="hex">
            <input
              class="mono"
              maxlength="6"
              spellcheck="false"
              :aria-label="`${row.name} in hex`"
              :aria-invalid="row.severity === 'error'"
              :disabled="row.locked"
              :tabindex="address === selected ? 0 : -1"
              :value="hexDigits(values[address])"
              @change="commit(address, $event.target as HTMLInputElement)"
            />
          </td>
          <td class="mark" :class="row.severity === 'error' ? 'danger' : 'warning'" :title="row.severity">
            {{ row.severity && (row.severity === 'error' ? '✕' : '!') }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.map {
  padding: 6px;
}
th,
td {
  padding: 1px 0;
  border: 0;
}
th:first-child {
  padding-left: 7px;
}
.selected {
  background: color-mix(in srgb, var(--accent) 10%, transparent);
  box-shadow: inset 2px 0 var(--accent);
}
button,
input {
  height: 24px;
}
.register {
  padding-left: 7px;
  white-space: nowrap;
}
button.name {
  padding: 0 3px;
}
/* The digit only draws the pressed state, and is no part of the button's name. */
.bit button::before {
  content: '0';
}
.bit button[aria-pressed='true']::before {
  content: '1';
}
.bit {
  width: 25px;
  text-align: center;
}
/* The bits of one field are adjacent; a space separates the fields. */
.bit.first {
  padding-left: 4px;
}
.bit button {
  width: 100%;
  padding: 0;
  border-radius: 2px;
}
.bit button.fixed:disabled {
  border-color: transparent;
  background: none;
}
.hex {
  width: 48px;
  padding-left: 8px;
}
.hex input {
  width: 40px;
  padding: 0;
  text-align: center;
}
.mark {
  width: 18px;
  font-weight: 700;
  text-align: center;
}
</style>
