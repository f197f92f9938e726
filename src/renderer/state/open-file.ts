import { shallowRef } from 'vue'
import { closeFile, openFile, type OpenOptions } from '@shared/api/files'
import { messageOf } from '@shared/util/errors'
import { bridge, call } from '../host/workbench'
import { layout } from './layout'
import { askFirst } from './question'
import { file } from './session'

/** A text file that would not open as it was guessed, whose layout the user may yet state. */
export const unreadTable = shallowRef<string | null>(null)
/** A file that would not open by itself, whose device the user may yet name. */
export const unreadBytes = shallowRef<string | null>(null)

/** A file that is not open, whose bytes the board editor shows. */
export const describedFile = shallowRef<string | null>(null)

/** On a file's bytes, or else on those of the selected source. */
export function openBoardEditor(path: string | null = null): void {
  describedFile.value = path
  unreadBytes.value = null
  layout.page = 'boards'
}

/** Only a recording has a file for the markers, the note and the formulas that the user adds. */
export async function askBeforeLeavingFile(): Promise<void> {
  if (!file.value?.unsavedEdits) return
  await askFirst({
    title: 'Discard your markers, note and formulas?',
    text: `What you have added to ${file.value.name} is lost when it closes. An export includes the markers and the computed channels.`,
    action: 'Discard them',
  })
}

export async function leaveFile(): Promise<void> {
  await askBeforeLeavingFile()
  await call(closeFile, {})
}

export async function openPath(path: string, options: OpenOptions = {}): Promise<void> {
  if (path !== file.value?.path) await askBeforeLeavingFile()
  await call(openFile, { path, options })
  unreadTable.value = unreadBytes.value = describedFile.value = null
  layout.page = null
}

/** Of several files, a header or a table is the one to open: the others belong to it. */
export const leadingFile = (paths: readonly string[]): string | undefined =>
  paths.find((one) => /\.hea$/i.test(one)) ??
  paths.find((one) => !/\.(markers\.csv|notes\.json)$/.test(one)) ??
  paths.at(0)

/** For files that are no data, but tell a tool how to read some. */
export const fileTakers: { readonly name: RegExp; readonly take: (paths: string[]) => Promise<void> }[] = []

async function openOneOf(picked: readonly string[]): Promise<void> {
  for (const { name, take } of fileTakers) {
    const own = picked.filter((path) => name.test(path))
    if (own.length > 0) await take(own)
  }
  const paths = picked.filter((path) => !fileTakers.some(({ name }) => name.test(path)))
  const path = leadingFile(paths)
  if (path === undefined) return
  await openPath(path).catch((error: unknown) => {
    unreadTable.value = /\.(csv|tsv|txt|lvm|xlsx)$/i.test(path) && messageOf(error).includes('numbers') ? path : null
    unreadBytes.value = /If it .*\(--device\)/.test(messageOf(error)) ? path : null
    throw error
  })
}

export const pickAndOpen = async (): Promise<void> => openOneOf(await bridge.pickFiles())
export const openDropped = async (files: readonly File[]): Promise<void> => openOneOf(await bridge.adoptFiles(files))
