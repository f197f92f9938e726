import { crc32 } from 'node:zlib'
import { type Entry, openPromise, type ZipFile } from 'yauzl'
import { codeOf, messageOf, UserError } from '@shared/util/errors'
import type { InputFile } from './format'

export interface ZipEntry {
  readonly name: string
  readonly bytes: number
  readonly stored: Entry
}

const MAX_ENTRIES = 150_000

const damaged = (file: InputFile, cause: string): UserError => new UserError(`${file.name} is damaged: ${cause}.`)

/** Errors from yauzl and zlib mean a damaged file. File system errors are passed on unchanged. */
const asDamage = (error: unknown, file: InputFile, cause: string): unknown =>
  error instanceof UserError || codeOf(error)?.startsWith('E') ? error : damaged(file, `${cause} (${messageOf(error)})`)

// Names are never used as paths, so they need none of yauzl's checks. Sizes are checked while reading.
const openZip = (file: InputFile): Promise<ZipFile> =>
  openPromise(file.path, { autoClose: false, decodeStrings: false, validateEntrySizes: false })

export async function listZip(file: InputFile): Promise<ZipEntry[]> {
  let zip: ZipFile | undefined
  try {
    zip = await openZip(file)
    if (zip.entryCount > MAX_ENTRIES) throw damaged(file, 'its zip directory is too large')
    const entries: ZipEntry[] = []
    for await (const stored of zip.eachEntry())
      entries.push({ name: stored.fileNameRaw.toString(), bytes: stored.uncompressedSize, stored })
    return entries
  } catch (error) {
    throw asDamage(error, file, zip ? 'its zip directory cannot be read' : 'it is cut short, or is no zip archive')
  } finally {
    zip?.close()
  }
}

/** The entry in pieces, and never more of it than the directory declares. */
export async function* readZipEntry(file: InputFile, entry: ZipEntry): AsyncGenerator<Buffer> {
  if (entry.bytes === 0) return
  const zip = await openZip(file)
  let [bytes, crc] = [0, 0]
  try {
    for await (const piece of (await zip.openReadStreamPromise(entry.stored)) as AsyncIterable<Buffer>) {
      bytes += piece.length
      if (bytes > entry.bytes) throw damaged(file, `${entry.name} is larger than it declares`)
      crc = crc32(piece, crc)
      yield piece
    }
  } catch (error) {
    throw asDamage(error, file, `${entry.name} cannot be unzipped`)
  } finally {
    zip.close()
  }
  if (bytes < entry.bytes || crc !== entry.stored.crc32) throw damaged(file, `${entry.name} fails its checksum`)
}
