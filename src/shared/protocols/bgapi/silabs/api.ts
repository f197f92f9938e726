import { z } from 'zod'
import { type MessageEntry, MessageTable } from '../messages'
import { TYPES } from '../types'

const MAX_TABLE_CHARACTERS = 500_000
const KEPT_TABLES = 4
// The first is a letter, which keeps out names such as __proto__.
export const NAME = /^[a-z]\w{0,99}$/i
const LINE = /^(command|response|event) (\d{1,3}) (\d{1,3}) (\w+) (\w+)(?: (.*))?$/

function isParam(word: string): boolean {
  const [name, type = 'u8', size = ''] = word.split(':')
  return NAME.test(name) && Object.hasOwn(TYPES, type) && (!type.startsWith('fixed') || /^\d{1,4}$/.test(size))
}

function isMessage(line: string): boolean {
  const [, kind, classId, id, , , layout = ''] = LINE.exec(line) ?? []
  return !!kind && Number(classId) < 256 && Number(id) < 256 && layout.split(' ').filter(Boolean).every(isParam)
}

/** What is used of an .xapi file. It is a setting, so it is stored in recordings. */
export const apiFile = z.object({
  format: z.literal(1),
  /** The file's name, without its folder. */
  name: z.string().max(300),
  /** As in a frame's header. */
  device: z.int().min(4).max(6),
  /** Of the stack; old files state none. */
  version: z.string().max(40).nullable(),
  /** A line for each: kind, class, id, the class's name, its own name, and its parameters as in table.ts. */
  messages: z
    .string()
    .max(MAX_TABLE_CHARACTERS, 'it describes too many messages')
    .refine((text) => text.split('\n').every(isMessage), 'a message of the API is damaged'),
})
export type ApiFile = z.infer<typeof apiFile>

/** What it takes to tell a module's version with no file, and the commands that no response follows. */
const LANDMARKS = {
  device: 4,
  messages: `command 1 0 system system_hello
response 1 0 system system_hello result:hex16
event 1 0 system system_boot major:u16 minor:u16 patch:u16 build:u16 bootloader:u32 hw:u16 hash:u32
event 0 0 dfu dfu_boot version:u32
command 0 0 dfu dfu_reset dfu
command 1 1 system system_reset dfu
command 1 31 system system_reboot
command 255 2 user user_reset_to_dfu`,
}

export function entriesOf({ device, messages }: Pick<ApiFile, 'device' | 'messages'>): MessageEntry[] {
  return messages.split('\n').map((line) => {
    const [, kind, classId, id, className, name, layout = ''] = LINE.exec(line) ?? []
    return {
      kind: kind as MessageEntry['kind'],
      name,
      device,
      classId: Number(classId),
      className,
      id: Number(id),
      layout,
    }
  })
}

/** The file for Bluetooth itself, as against the mesh. */
export const bluetoothFile = (files: readonly ApiFile[] | null): ApiFile | undefined =>
  files?.find(({ device }) => device === LANDMARKS.device)

/** A file takes the place of the one for the same device. */
export const withApiFile = (files: readonly ApiFile[] | null, file: ApiFile): ApiFile[] =>
  [...(files ?? []).filter(({ device }) => device !== file.device), file].sort(
    (one, other) => one.device - other.device,
  )

const tables = new Map<string, MessageTable>()

export function silabsTable(files: readonly ApiFile[] | null): MessageTable {
  const parts = [...(bluetoothFile(files) ? [] : [LANDMARKS]), ...(files ?? [])]
  const key = parts.map(({ device, messages }) => device + messages).join('\n')
  const table = tables.get(key) ?? new MessageTable(parts.flatMap(entriesOf))
  if (tables.size >= KEPT_TABLES) tables.clear()
  tables.set(key, table)
  return table
}
