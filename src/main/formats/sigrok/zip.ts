import { createReadStream } from 'node:fs'
import { pipeline, type Readable } from 'node:stream'
import { crc32, createInflateRaw } from 'node:zlib'
import { codeOf, UserError } from '@shared/util/errors'
import type { InputFile } from '../format'
import { readRange } from '../input-file'

// fflate's streaming reader goes in file order and inflates without limit. This one does neither.

export interface ZipEntry {
  readonly name: string
  readonly method: number
  readonly crc: number
  readonly packedBytes: number
  readonly bytes: number
  readonly offset: number
}

const END_SIGNATURE = Buffer.from('PK\x05\x06')
const END_BYTES = 22
const MAX_COMMENT_BYTES = 65_535
const DIRECTORY_SIGNATURE = 0x02014b50
const DIRECTORY_ENTRY_BYTES = 46
const LOCAL_HEADER_BYTES = 30
const MAX_DIRECTORY_BYTES = 8 * 1024 * 1024
const PIECE_BYTES = 256 * 1024
const [STORED, DEFLATED] = [0, 8]

const damaged = (file: InputFile, cause: string): UserError => new UserError(`${file.name} is damaged: ${cause}.`)

export async function listZip(file: InputFile): Promise<ZipEntry[]> {
  const tailBytes = Math.min(file.size, END_BYTES + MAX_COMMENT_BYTES)
  const tail = await readRange(file.path, file.size - tailBytes, tailBytes)
  const end = tail.length < END_BYTES ? -1 : tail.lastIndexOf(END_SIGNATURE, tail.length - END_BYTES)
  if (end < 0) throw damaged(file, 'it is cut short, or is no zip archive')
  const length = tail.readUInt32LE(end + 12)
  if (length > MAX_DIRECTORY_BYTES) throw damaged(file, 'its zip directory is too large')
  const directory = await readRange(file.path, tail.readUInt32LE(end + 16), length)
  const entries: ZipEntry[] = []
  for (let at = 0; at < length;) {
    if (at + DIRECTORY_ENTRY_BYTES > directory.length || directory.readUInt32LE(at) !== DIRECTORY_SIGNATURE)
      throw damaged(file, 'its zip directory cannot be read')
    const nameEnd = at + DIRECTORY_ENTRY_BYTES + directory.readUInt16LE(at + 28)
    entries.push({
      name: directory.toString('utf8', at + DIRECTORY_ENTRY_BYTES, nameEnd),
      method: directory.readUInt16LE(at + 10),
      crc: directory.readUInt32LE(at + 16),
      packedBytes: directory.readUInt32LE(at + 20),
      bytes: directory.readUInt32LE(at + 24),
      offset: directory.readUInt32LE(at + 42),
    })
    at = nameEnd + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32)
  }
  return entries
}

async function openEntry(file: InputFile, { name, method, offset, packedBytes }: ZipEntry): Promise<Readable> {
  if (method !== STORED && method !== DEFLATED) throw damaged(file, `${name} is packed with unknown method ${method}`)
  const header = await readRange(file.path, offset, LOCAL_HEADER_BYTES)
  if (header.length < LOCAL_HEADER_BYTES || packedBytes === 0) throw damaged(file, `${name} is missing`)
  const start = offset + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28)
  const packed = createReadStream(file.path, { start, end: start + packedBytes - 1 })
  // A failure reaches the reader through the last stream.
  return method === STORED ? packed : pipeline(packed, createInflateRaw({ chunkSize: PIECE_BYTES }), () => {})
}

/** The entry in pieces, and never more of it than the directory declares. */
export async function* readZipEntry(file: InputFile, entry: ZipEntry): AsyncGenerator<Buffer> {
  if (entry.bytes === 0) return
  let [bytes, crc] = [0, 0]
  try {
    for await (const piece of (await openEntry(file, entry)) as AsyncIterable<Buffer>) {
      bytes += piece.length
      if (bytes > entry.bytes) throw damaged(file, `${entry.name} is larger than it declares`)
      crc = crc32(piece, crc)
      yield piece
    }
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? damaged(file, `${entry.name} cannot be unzipped`) : error
  }
  if (bytes < entry.bytes || crc !== entry.crc) throw damaged(file, `${entry.name} fails its checksum`)
}
