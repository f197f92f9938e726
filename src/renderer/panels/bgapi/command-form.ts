import { reactive, shallowRef } from 'vue'
import { z } from 'zod'
import { type Draft, newDraft } from '@shared/protocols/bgapi/compose'
import type { MessageTable } from '@shared/protocols/bgapi/messages'
import { keepAcrossReload } from '../../state/across-reload'

/** In place of a command's name: the bytes are typed in hex. */
export const RAW = ''
const KEPT = 50

export interface Entry {
  readonly name: string
  readonly draft: Draft
}

/** Outside the panel, so that a look at another tab loses nothing. */
export const form = reactive({ name: 'system_get_info', draft: {} as Record<string, string> })
/** Newest first. */
export const history = shallowRef<readonly Entry[]>([])

const storedEntry = z.object({ name: z.string(), draft: z.record(z.string(), z.string()) })
const before = keepAcrossReload('bgapi-send', z.array(storedEntry).min(1), () => [form, ...history.value])
if (before) {
  fill(before[0])
  history.value = before.slice(1)
}

export const entryText = ({ name, draft }: Entry): string => [name, ...Object.values(draft)].join(' ').trim()

export function fill({ name, draft }: Entry): void {
  Object.assign(form, { name, draft: { ...draft } })
}

/** The generations, and the versions of one, have commands of the same name with other parameters. */
export function fits({ name, draft }: Entry, table: MessageTable): boolean {
  const names = table.named('command', name)?.params.map((param) => param.name)
  return name === RAW || names?.join() === Object.keys(draft).join()
}

/** Starts from the values that this command was last sent with. */
export function choose(name: string, table: MessageTable): void {
  const spec = table.named('command', name)
  const last = history.value.find((entry) => entry.name === name && fits(entry, table))
  fill(last ?? (spec ? { name, draft: newDraft(spec) } : { name: RAW, draft: { hex: '' } }))
}

export function remember(): void {
  const entry = { name: form.name, draft: { ...form.draft } }
  history.value = [entry, ...history.value.filter((old) => entryText(old) !== entryText(entry))].slice(0, KEPT)
}
