import { openFile, type OpenOptions } from '@shared/api/files'
import { bridge, call } from '../host/workbench'
import { layout } from './layout'

export async function openPath(path: string, options: OpenOptions = {}): Promise<void> {
  await call(openFile, { path, options })
  layout.page = null
}

/** Of several files, the header is the one to open: it names the others. */
async function openOneOf(paths: readonly string[]): Promise<void> {
  const path = paths.find((candidate) => /\.hea$/i.test(candidate)) ?? paths.at(0)
  if (path !== undefined) await openPath(path)
}

export const pickAndOpen = async (): Promise<void> => openOneOf(await bridge.pickFiles())
export const openDropped = async (files: readonly File[]): Promise<void> => openOneOf(await bridge.adoptFiles(files))
