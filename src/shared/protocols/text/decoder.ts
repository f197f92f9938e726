import { concatBytes, decodeUtf8, encodeUtf8, printable } from '../../util/bytes'
import { decodeJson, encodeJson, type JsonObject } from '../../util/json'
import type { Chunk, Decoder, Sink } from '../decoder'
import { DatagramEnds } from './datagrams'
import { hexHandover } from './hex-filter'
import { LineReader } from './line-reader'
import { LINE_ENDS, RUN_ON_ENDS } from './line-template'
import type { TextEvent } from './line-reports'
import { MAX_LINE_BYTES, MAX_TEXT_CHANNELS, RUN_ON_BYTES, type TextSettings } from './settings'
import { isUnendedText, UNENDED_TEXT } from './unended-text'

const HEX_PORT = 'hex-found'
const RUN_ON = /^((?:[\p{L}_][\p{L}\d_ ]{0,47}[:=])?[ \t]*[[(]?)([-+\d.e\s,;!\0]+[\])]?)$/iu
const LABELLED_RUN_ON = /^(?:[\p{L}_][\p{L}\d_]{0,47}[:=]-?[\d.]+[ ,;\t]+){128}/u
// The first and the last bytes of frames that sketches print one after the other, with no line end between them.
const FRAME = /^(?:\{.*\}|\/\*.*\*\/|<[^<>]*,[^<>]*>|\$[^$]*[\d][;#])$/
// After lines that did end, a shorter one may be still on its way.
const OVERDUE_LINE_BYTES = 256
const LINE_END = encodeUtf8('\n')
const FRAME_STARTS = new Set(encodeUtf8('{/<$'))

function isWholeFrame(line: Uint8Array): boolean {
  if (!FRAME_STARTS.has(line[0]) || !/[}/>;#]/.test(String.fromCharCode(line[line.length - 1]))) return false
  const text = decodeUtf8(line)
  return FRAME.test(text) && text.split('{').length === text.split('}').length
}

/** Decodes what sketches print: splits the bytes into lines, and passes them to the line reader. */
export class TextLineDecoder implements Decoder {
  private readonly reader: LineReader
  private readonly datagrams: DatagramEnds | null
  private readonly pending = new Uint8Array(MAX_LINE_BYTES)
  private length = 0
  private mode: 'lines' | 'run-on' | 'too-long' = 'lines'
  /** Bytes received before the current chunk, and before the pending line. */
  private received = 0
  private lineOffset = 0
  private time = NaN
  /** Frames have followed each other with no line end. */
  private framed = false
  /** The line that was given up was readable. */
  private gaveUpText = false

  constructor(
    private readonly settings: TextSettings,
    private readonly sink: Sink<TextEvent>,
    link: JsonObject = {},
  ) {
    this.datagrams = link.wholeLines === true ? new DatagramEnds((message) => sink.warn(message)) : null
    this.reader = new LineReader(settings, sink, this.datagrams !== null)
  }

  push({ bytes, time, direction, port }: Chunk): void {
    if (port === HEX_PORT) {
      const found = decodeJson(hexHandover, bytes)
      return found ? this.reader.hex.resume(found) : undefined
    }
    if (direction === 'tx') {
      const text = printable(bytes)
      return this.sink.event({ type: 'sent', time, direction, name: 'sent', summary: text, bytes, fields: { text } })
    }
    this.time = time
    this.scan(bytes, this.received)
    this.received += bytes.length
    if (this.datagrams?.leavesLineOpen(bytes)) this.scan(LINE_END, this.received)
    // A log has no arrival times to keep apart, other than the monitor's own.
    if (!Number.isNaN(time)) this.reader.flush()
  }

  interrupt(): void {
    this.endStretch('the line has no end')
  }

  finish(): void {
    this.endStretch('the capture stops here, so the line has no end')
  }

  diagnose(): string | null {
    const { saying, leadsAreOff } = this.reader
    if (leadsAreOff) return this.unended ?? 'only "!", which says that the leads are off'
    return this.unended ?? (saying && `words with no values, such as "${saying}"`)
  }

  passOnSamples(): void {
    this.reader.flush()
  }

  handover(): Omit<Chunk, 'time'>[] {
    if (this.received === 0) return []
    // The line end in front says that what follows is a whole line.
    const bytes = concatBytes([encodeUtf8(`${this.reader.header?.join() ?? ''}\n`), this.line])
    const hex = this.reader.hex.handover()
    const lines = { direction: 'rx', port: '', bytes } as const
    return hex ? [{ direction: 'tx', port: HEX_PORT, bytes: encodeJson(hex) }, lines] : [lines]
  }

  private get line(): Uint8Array {
    return this.pending.subarray(0, this.length)
  }

  private get unended(): string | null {
    if (this.mode === 'too-long') return this.gaveUpText ? UNENDED_TEXT : null
    const isOverdue = this.lineOffset === 0 || this.length >= OVERDUE_LINE_BYTES
    return isOverdue && isUnendedText(this.line) ? UNENDED_TEXT : null
  }

  private endStretch(cutReason: string): void {
    this.checkRunOn()
    // A saved log often lacks its last line end; on a link, that means the line was cut.
    if (Number.isNaN(this.time) || (this.framed && isWholeFrame(this.line))) this.endLine()
    else if (this.line.some((byte) => byte > 32)) this.rejectLine(this.unended ?? cutReason)
    this.length = 0
    this.mode = 'lines'
    this.reader.interrupt()
  }

  private scan(bytes: Uint8Array, offset: number): void {
    for (let at = 0; at < bytes.length; at++) {
      if (this.length === 0 && this.mode !== 'too-long') {
        at = this.reader.readKnown(bytes, at, this.time, this.mode === 'lines' ? LINE_ENDS : RUN_ON_ENDS)
        if (at === bytes.length) return
      }
      const byte = bytes[at]
      if (byte === 10 || byte === 13) {
        this.endLine()
        this.mode = 'lines'
      } else if (this.mode === 'run-on' && RUN_ON_ENDS[byte]) {
        this.endLine()
      } else if (this.mode !== 'too-long' && (byte !== 0 || this.length > 0)) {
        if (byte === this.pending[0] && this.length > 2 && isWholeFrame(this.line)) this.endFrame()
        if (this.length === 0) this.lineOffset = offset + at
        this.pending[this.length++] = byte
        if (this.length === RUN_ON_BYTES) this.checkRunOn()
        if (this.length === MAX_LINE_BYTES) this.giveUpLine()
      }
    }
  }

  private endLine(): void {
    if (this.mode !== 'too-long') this.reader.read(this.line, this.lineOffset, this.time)
    this.length = 0
  }

  private endFrame(): void {
    this.framed = true
    this.endLine()
  }

  private checkRunOn(): void {
    if (this.mode !== 'lines') return
    const text = decodeUtf8(this.line)
    const [, front = '', values = ''] = RUN_ON.exec(text) ?? []
    const isOneSignal = values.split(/[\s,;]+/).length > MAX_TEXT_CHANNELS + 2
    if (!isOneSignal && !LABELLED_RUN_ON.test(text)) return
    const skipped = encodeUtf8(front).length
    const line = this.line.slice(skipped)
    const label = /^[^:=]+(?=[:=])/.exec(front)?.[0].trim()
    if (label) this.reader.header = [label]
    if (isOneSignal && this.settings.lists !== 'samples')
      this.sink.warn(`A line has more than ${MAX_TEXT_CHANNELS} values, so they are read as one signal.`)
    this.mode = 'run-on'
    this.length = 0
    this.scan(line, this.lineOffset + skipped)
  }

  private rejectLine(reason: string): void {
    this.reader.reject({ bytes: this.line, offset: this.lineOffset, arrival: this.time }, reason)
    this.length = 0
  }

  private giveUpLine(): void {
    this.gaveUpText = isUnendedText(this.line)
    this.rejectLine(this.gaveUpText ? UNENDED_TEXT : `${MAX_LINE_BYTES} bytes with no line end; check the baud rate`)
    this.mode = 'too-long'
  }
}
