import { closeSync, existsSync, fdatasync, fstatSync, mkdirSync, openSync, readSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname } from 'node:path'
import { promisify } from 'node:util'
import { crc32 } from 'node:zlib'
import { type Channel, McapChunkBuilder, McapRecordBuilder } from '@mcap/core'
import { writeAll } from '../../system/write-file'
import { ByteColumn } from '../store/columns'
import { PageFile } from '../store/page-file'

const COPIED_BYTES = 4 * 1024 * 1024

export type McapChannel = Omit<Channel, 'id' | 'schemaId'>

/**
 * An indexed MCAP file whose chunks are closed on demand; the stock writer closes them by size alone.
 * Writes are synchronous: once `flush` returns, the bytes outlive the process.
 */
export class McapFile {
  size = 0
  private descriptor: number
  private readonly records = new McapRecordBuilder()
  private readonly chunk = new McapChunkBuilder({ useMessageIndex: true })
  private readonly channels: Channel[] = []
  private readonly declaredInChunk = new Set<number>()
  private readonly messageCounts: number[] = []
  // A day makes 350,000 index records, so they wait on disk for the end.
  private readonly indexPages = PageFile.temporary(tmpdir())
  private readonly chunkIndexes = new ByteColumn(this.indexPages)
  private readonly metadataIndexes: Uint8Array[] = []
  private chunkCount = 0
  private firstTime: bigint | null = null
  private lastTime = 0n

  constructor(
    private readonly path: string,
    replace: boolean,
  ) {
    this.descriptor = openSync(path, replace ? 'w+' : 'wx+')
    this.records.writeMagic()
    this.records.writeHeader({ profile: '', library: 'vitalbench' })
  }

  get pendingBytes(): number {
    return this.chunk.byteLength
  }

  addChannel(channel: McapChannel): number {
    this.messageCounts.push(0)
    return this.channels.push({ ...channel, id: this.channels.length, schemaId: 0 }) - 1
  }

  addMessage(channelId: number, time: bigint, data: Uint8Array): void {
    // Each chunk declares the channels that it uses, so that it can be read when others are damaged.
    if (!this.declaredInChunk.has(channelId)) {
      this.declaredInChunk.add(channelId)
      this.chunk.addChannel(this.channels[channelId])
    }
    const sequence = this.messageCounts[channelId]++ >>> 0
    this.chunk.addMessage({ channelId, sequence, logTime: time, publishTime: time, data })
    this.firstTime ??= time
    this.lastTime = time
  }

  writeMetadata(name: string, values: Record<string, string>): void {
    const offset = this.position()
    const length = this.records.writeMetadata({ name, metadata: new Map(Object.entries(values)) })
    this.writeRecords()
    this.records.writeMetadataIndex({ name, offset, length })
    this.metadataIndexes.unshift(this.takeRecords())
  }

  flush(): void {
    if (this.chunk.numMessages === 0) return
    const { messageStartTime, messageEndTime, buffer } = this.chunk
    const shape = { messageStartTime, messageEndTime, compression: '', uncompressedSize: BigInt(buffer.length) }
    const chunkStartOffset = this.position()
    const chunkLength = this.records.writeChunk({ ...shape, uncompressedCrc: crc32(buffer), records: buffer })
    const messageIndexOffsets = new Map<number, bigint>()
    let messageIndexLength = 0n
    for (const index of this.chunk.indices) {
      messageIndexOffsets.set(index.channelId, this.position())
      messageIndexLength += this.records.writeMessageIndex(index)
    }
    this.chunk.reset()
    this.declaredInChunk.clear()
    this.writeRecords()
    const place = { chunkStartOffset, chunkLength, messageIndexOffsets, messageIndexLength }
    this.records.writeChunkIndex({ ...shape, ...place, compressedSize: shape.uncompressedSize })
    this.chunkIndexes.append(this.takeRecords())
    this.chunkCount++
  }

  /** A moved file still has a name somewhere. */
  get isDeleted(): boolean {
    return !existsSync(this.path) && fstatSync(this.descriptor).nlink === 0
  }

  /** The bytes of a deleted file last while it is open. Not while `sync` runs. */
  restore(): void {
    mkdirSync(dirname(this.path), { recursive: true })
    const deleted = this.descriptor
    this.descriptor = openSync(this.path, 'wx+')
    const bytes = new Uint8Array(COPIED_BYTES)
    try {
      for (let at = 0, count; (count = readSync(deleted, bytes, 0, bytes.length, at)) > 0; at += count)
        writeAll(this.descriptor, bytes.subarray(0, count))
    } finally {
      closeSync(deleted)
    }
  }

  sync(): Promise<void> {
    return promisify(fdatasync)(this.descriptor)
  }

  /** The summary opens with the index of the latest metadata, where the library looks for it. */
  writeEnding(): void {
    this.records.writeDataEnd({ dataSectionCrc: 0 })
    this.writeRecords()
    const summaryStart = this.position()
    for (const index of this.metadataIndexes) this.write(index)
    for (const channel of this.channels) this.records.writeChannel(channel)
    this.records.writeStatistics({
      messageCount: BigInt(this.messageCounts.reduce((total, count) => total + count, 0)),
      schemaCount: 0,
      channelCount: this.channels.length,
      attachmentCount: 0,
      metadataCount: this.metadataIndexes.length,
      chunkCount: this.chunkCount,
      messageStartTime: this.firstTime ?? 0n,
      messageEndTime: this.lastTime,
      channelMessageCounts: new Map(this.messageCounts.map((count, id) => [id, BigInt(count)])),
    })
    this.writeRecords()
    this.chunkIndexes.visit(0, this.chunkIndexes.length, (bytes) => this.write(bytes))
    this.records.writeFooter({ summaryStart, summaryOffsetStart: 0n, summaryCrc: 0 })
    this.records.writeMagic()
    this.writeRecords()
  }

  close(): void {
    this.indexPages.close()
    closeSync(this.descriptor)
  }

  private position(): bigint {
    return BigInt(this.size + this.records.length)
  }

  private takeRecords(): Uint8Array {
    const bytes = this.records.buffer
    this.records.reset()
    return bytes
  }

  private writeRecords(): void {
    this.write(this.takeRecords())
  }

  private write(bytes: Uint8Array): void {
    writeAll(this.descriptor, bytes)
    this.size += bytes.length
  }
}
