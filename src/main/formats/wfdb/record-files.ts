import { existsSync, readFileSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { UserError } from '@shared/util/errors'
import { withExtension } from '../file-names'
import type { InputFile } from '../format'
import { existingFiles, inspectFile } from '../input-file'
import { readText } from '../text-file'
import { MAX_HEADER_BYTES, parseHeader } from './header'

/** In order of trust: reference labels first, then the output of the usual detectors. */
const ANNOTATORS = ['atr', 'ann', 'qrs', 'qrsc', 'ecg', 'ari', 'gqrs', 'wqrs', 'sqrs', 'xqrs']

export const annotationFilesOf = (headerPath: string): string[] =>
  ANNOTATORS.map((annotator) => withExtension(headerPath, `.${annotator}`)).filter((path) => existsSync(path))

/** The header beside a signal or annotation file, if that file belongs to it. */
export function headerBeside(file: InputFile): string | null {
  const path = withExtension(file.path, '.hea')
  const status = statSync(path, { throwIfNoEntry: false })
  if (!status?.isFile() || status.size > MAX_HEADER_BYTES) return null
  const text = readFileSync(path, 'utf8')
  const named = ['\n', '/', '\\'].some((before) => text.includes(`${before}${file.name} `))
  return named || ANNOTATORS.includes(file.extension.slice(1)) ? path : null
}

/** Only files in the header's own folder are read. Some writers put that folder's name before the file's. */
export function signalFile(header: InputFile, name: string): Promise<InputFile> {
  const own = name.slice(name.search(/[^/\\]*$/))
  const path = join(dirname(header.path), own)
  if (/[:\0]/.test(own) || /(?:^|[/\\])\.\.(?:$|[/\\])/.test(name) || (own !== name && !existsSync(path)))
    throw new UserError(`${header.name} names the signal file "${name}", which is outside its own folder.`)
  if (existsSync(path)) return inspectFile(path)
  throw new UserError(`${header.name} needs the signal file ${name}, which is missing. Keep or open the two together.`)
}

/** The header, its signal files and its annotation files. */
export async function filesOfRecord(headerPath: string): Promise<InputFile[]> {
  const header = await inspectFile(headerPath)
  const { signals } = parseHeader(await readText(headerPath, MAX_HEADER_BYTES), header.name)
  const names = new Set(signals.filter(({ format }) => format !== 0).map(({ fileName }) => fileName))
  const signalFiles = await Promise.all([...names].map((name) => signalFile(header, name)))
  return [header, ...signalFiles, ...(await existingFiles(annotationFilesOf(headerPath)))]
}
