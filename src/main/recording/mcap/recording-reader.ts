import { Opcode } from '@mcap/core'
import type { Direction } from '@shared/model/event'
import { UserError } from '@shared/util/errors'
import { tryParseJson } from '@shared/util/json'
import type { Job } from '../../system/job'
import { type ControlEntry, controlEntry, type Entry, type SourceEntry } from '../entry'
import { abridged } from './abridged-source'
import { FieldReader, readSections } from './sections'
import { BYTES_ENCODING, CONTROL_TOPIC, FORMAT_VERSION, HEADER_METADATA, RECORD_PREFIX_BYTES } from './layout'

export interface RecordingVisitor {
  entry(entry: Entry): void
  /** Part of the file is missing at this time. */
  damage(time: number, message: string): void
}

interface BytesChannel {
  readonly source: SourceEntry
  readonly direction: Direction
  readonly port: string
}

// A channel id, a sequence number and two times.
const MESSAGE_FIELDS_BYTES = 22
// Sections are a fifth of a second, so a checkpoint after each would cost more than reading it.
const BYTES_PER_CHECKPOINT = 64 * 1024
const MAX_LEAD_NS = 86_400_000_000_000n

function parseControl(text: string | undefined): ControlEntry | undefined {
  return controlEntry.safeParse(tryParseJson(text ?? '')).data
}

/** Turns a recording back into the entries that were written. */
export class RecordingReader {
  startedAtMs: number | null = null
  cut = false
  /** It was made from a capture, so its messages' times are not arrival times. */
  untimed = false
  private readonly channels = new Map<number, BytesChannel | 'control'>()
  private readonly announced = new Map<string, readonly [whole: string, abridged: string]>()
  /** Second 0 in nanoseconds, as two halves, which keeps BigInt out of the loop over messages. */
  private start: { low: number; high: number } | null = null
  private headerStartNs: bigint | null = null
  private time = 0
  private foreign = false

  constructor(private readonly visitor: RecordingVisitor) {}

  async read(path: string, size: number, job: Pick<Job, 'checkpoint'>): Promise<void> {
    let checkpointAt = 0
    for (const section of readSections(path)) {
      if (section.kind === 'records') this.readRecords(section.bytes)
      else if (section.kind === 'metadata') this.readMetadata(section.bytes)
      else if (section.kind === 'damage')
        this.reportDamage(`Bytes ${section.start} to ${section.end} of the file are damaged`)
      else this.cut = true
      if (section.end - checkpointAt < BYTES_PER_CHECKPOINT) continue
      checkpointAt = section.end
      await job.checkpoint(section.end / size)
    }
    if (this.foreign && this.channels.size === 0) throw new UserError('This MCAP file is not a Vitalbench recording.')
  }

  private reportDamage(what: string): void {
    this.foreign ||= this.start === null && this.headerStartNs === null
    this.visitor.damage(
      this.time,
      `${what}, at ${this.time.toFixed(1)} s. What they held is missing; the rest was read.`,
    )
  }

  private readMetadata(bytes: Buffer): void {
    let values: Map<string, string>
    try {
      const fields = new FieldReader(bytes)
      if (fields.text() !== HEADER_METADATA) return
      values = fields.map()
    } catch {
      return
    }
    const version = Number(values.get('formatVersion'))
    if (version > FORMAT_VERSION) {
      throw new UserError(
        `The recording has format version ${version}, and this release reads up to ${FORMAT_VERSION}. Update Vitalbench.`,
      )
    }
    this.untimed = values.get('arrivalTimes') === 'none'
    const startNs = values.get('startNs') ?? ''
    if (/^\d{1,19}$/.test(startNs)) this.headerStartNs = BigInt(startNs)
  }

  private readRecords(bytes: Buffer): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    const { buffer, byteOffset } = bytes
    for (let at = 0; at + RECORD_PREFIX_BYTES <= bytes.length;) {
      const opcode: Opcode = bytes[at]
      const start = at + RECORD_PREFIX_BYTES
      const end = start + view.getUint32(at + 1, true)
      if (end > bytes.length) return
      at = end
      if (opcode === Opcode.CHANNEL && end - start > 4)
        this.declare(view.getUint16(start, true), bytes.subarray(start + 4, end))
      if (opcode !== Opcode.MESSAGE || end - start < MESSAGE_FIELDS_BYTES) continue
      const channel = this.channels.get(view.getUint16(start, true))
      if (!channel) continue
      const time = this.advanceTo(view.getUint32(start + 6, true), view.getUint32(start + 10, true))
      const dataStart = start + MESSAGE_FIELDS_BYTES
      if (channel === 'control') {
        this.readControl(bytes.toString('utf8', dataStart, end))
      } else {
        const { source, direction, port } = channel
        const data = new Uint8Array(buffer, byteOffset + dataStart, end - dataStart)
        this.visitor.entry({ kind: 'bytes', sourceId: source.sourceId, time, direction, port, bytes: data })
      }
    }
  }

  private advanceTo(low: number, high: number): number {
    this.start ??= this.chooseStart((BigInt(high) << 32n) + BigInt(low))
    return (this.time = ((high - this.start.high) * 2 ** 32 + (low - this.start.low)) / 1e9)
  }

  /** The header has no checksum, so its start time is used only if the first message agrees with it. */
  private chooseStart(firstNs: bigint): { low: number; high: number } {
    const header = this.headerStartNs ?? firstNs
    const startNs = header <= firstNs && firstNs - header < MAX_LEAD_NS ? header : firstNs
    this.startedAtMs = Number(startNs / 1_000_000n) || null
    return { low: Number(startNs & 0xffffffffn), high: Number(startNs >> 32n) }
  }

  private declare(id: number, bytes: Buffer): void {
    if (this.channels.has(id)) return
    const fields = new FieldReader(bytes)
    const [topic, encoding, metadata] = [fields.text(), fields.text(), fields.map()]
    const source = parseControl(metadata.get('source'))
    if (topic === CONTROL_TOPIC && encoding === 'json') {
      this.channels.set(id, 'control')
    } else if (encoding === BYTES_ENCODING && source?.kind === 'source') {
      this.channels.set(id, {
        source,
        direction: metadata.get('direction') === 'tx' ? 'tx' : 'rx',
        port: metadata.get('port') ?? '',
      })
      this.announce(source)
    } else {
      this.foreign = true
    }
  }

  private readControl(text: string): void {
    const entry = parseControl(text)
    if (!entry) this.reportDamage('An entry is unreadable')
    else if (entry.kind === 'source') this.announce(entry)
    else this.visitor.entry(entry)
  }

  /** A source is described by its entry and again by its channels, in case that entry is lost. */
  private announce(source: SourceEntry): void {
    const text = JSON.stringify(source)
    if (this.announced.get(source.sourceId)?.includes(text)) return
    this.announced.set(source.sourceId, [text, JSON.stringify(abridged(source))])
    this.visitor.entry(source)
  }
}
