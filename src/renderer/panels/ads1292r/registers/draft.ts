import { computed, reactive, ref, shallowReactive, watch } from 'vue'
import { z } from 'zod'
import { type Board, boardFacts, checkRegisters, UNKNOWN_BOARD } from '@shared/protocols/ads1292r/registers/constraints'
import { PRESETS } from '@shared/protocols/ads1292r/registers/presets'
import {
  differences,
  fieldOf,
  filledFrom,
  hex,
  type KnownValues,
  type RegisterValues,
  withFields,
  withRegister,
} from '@shared/protocols/ads1292r/registers/values'
import { REGISTERS } from '@shared/protocols/ads1292r/registers/description'
import { configNearest, wierRegisters } from '@shared/protocols/wier/registers'
import { keepAcrossReload } from '../../../state/across-reload'
import { sessionId } from '../../../state/session'
import { chip, target, wierConfig } from './target'

const MAX_UNDO_STEPS = 200
const FIRST_VALUES = PRESETS['ecg-resp'].values

interface Draft {
  values: RegisterValues
  /** The device's registers when the draft was last synchronised. */
  base: RegisterValues | null
  past: readonly RegisterValues[]
  future: readonly RegisterValues[]
}

/** One for no device and one for each source, so that switching between them loses nothing. */
const drafts = shallowReactive(new Map<string, Draft>())
const draftKey = computed(() => (target.value ? `${sessionId.value}/${target.value.id}/${target.value.label}` : ''))
export const board = reactive<Board>({ ...UNKNOWN_BOARD })
export const selected = ref(1)

const bytes = z.array(z.int().min(0).max(255)).length(REGISTERS.length)
const beforeReload = keepAcrossReload(
  'registers',
  z.object({
    drafts: z.array(z.object({ key: z.string(), values: bytes, base: bytes.nullable() })),
    board: boardFacts,
    selected: z.int().min(0).lt(REGISTERS.length),
  }),
  () => ({
    drafts: [...drafts]
      .filter(([key, { values, base }]) => key === '' || (base && differences(base, values).length > 0))
      .map(([key, { values, base }]) => ({ key, values, base })),
    board,
    selected: selected.value,
  }),
)
if (beforeReload) {
  for (const { key, ...kept } of beforeReload.drafts)
    drafts.set(key, shallowReactive({ ...kept, past: [], future: [] }))
  Object.assign(board, beforeReload.board)
  selected.value = beforeReload.selected
}

export const draft = computed((): Draft => {
  const known =
    drafts.get(draftKey.value) ?? shallowReactive<Draft>({ values: FIRST_VALUES, base: null, past: [], future: [] })
  drafts.set(draftKey.value, known)
  return known
})

export const values = computed(() => draft.value.values)
/** A message if the last edit could not be applied as requested. */
export const remark = ref('')
export const problems = computed(() => checkRegisters(values.value, board))
/** What a write would change. */
export const pending = computed(() => (chip.value ? differences(chip.value, values.value) : []))

// The draft follows the device, but for the registers that the user has changed and not written.
watch(
  [draft, chip],
  ([current, held]) => {
    if (!held) return
    const { base, values: edited } = current
    const differing = (from: RegisterValues): string[] => differences(from, edited).map(({ register }) => register)
    const changed = base ? differing(base).filter((name) => differing(held).includes(name)) : []
    current.values = REGISTERS.reduce(
      (merged, { name }, address) => (changed.includes(name) ? withRegister(merged, address, edited[address]) : merged),
      held,
    )
    current.base = held
  },
  { immediate: true },
)
watch(draft, () => (remark.value = ''))

/** The nearest that the target can hold. */
export function reachable(wanted: RegisterValues): RegisterValues {
  if (wierConfig.value) return wierRegisters(configNearest(wanted, configNearest(values.value, wierConfig.value)))
  return chip.value ? wanted.with(0, chip.value[0]) : wanted
}

export function edit(wanted: RegisterValues): void {
  const current = draft.value
  const next = reachable(wanted)
  remark.value = ''
  if (next.join() === current.values.join()) return
  Object.assign(current, { values: next, past: [...current.past, current.values].slice(-MAX_UNDO_STEPS), future: [] })
}

export function typeRegister(address: number, typed: number): void {
  edit(withRegister(values.value, address, typed))
  const kept = values.value[address]
  const guard = wierConfig.value
    ? 'the WiER’s configuration byte does not reach the rest'
    : 'its fixed and read-only bits cannot change'
  if (kept !== typed) remark.value = `${REGISTERS[address].name} is ${hex(kept)}, not ${hex(typed)}: ${guard}.`
}

/** Takes a preset, a file or a dump as it is, so that its faults show. */
export function load(known: KnownValues): void {
  const wanted = filledFrom(values.value, known)
  edit(wierConfig.value ? withFields(wanted, { GAIN1: fieldOf(wanted, 'GAIN2') }) : wanted)
  const missed = differences(values.value, wanted).map(({ register }) => register)
  const given = known.filter((value) => value !== undefined).length
  if (missed.length > 0)
    remark.value = `The WiER’s configuration byte cannot make these as asked: ${missed.join(', ')}.`
  else if (given < REGISTERS.length)
    remark.value = `${given} of the ${REGISTERS.length} registers were given; the others are as they were.`
}

export function undo(): void {
  const { values, past, future } = draft.value
  if (past.length > 0)
    Object.assign(draft.value, { values: past.at(-1), past: past.slice(0, -1), future: [values, ...future] })
  remark.value = ''
}

export function redo(): void {
  const { values, past, future } = draft.value
  if (future.length > 0)
    Object.assign(draft.value, { values: future[0], past: [...past, values], future: future.slice(1) })
}
