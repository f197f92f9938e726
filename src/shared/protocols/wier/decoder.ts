import { z } from 'zod'
import { decodeJson, encodeJson } from '../../util/json'
import type { Chunk, Decoder, Sink } from '../decoder'
import { GattDecoder } from '../gatt/decoder'
import type { WierConfig } from './config'
import { PACKET_BYTES } from './packet'
import { WIER } from './profile'
import { streamHandover, WierStream } from './stream'

const HANDOVER_PORT = 'wier-footing'
const handover = streamHandover.extend({ version: z.literal(1) })

/** A WiER's side of a BLE link. Bytes on no port, as in a plain capture, are its packets back to back. */
export class WierDecoder implements Decoder {
  private readonly stream: WierStream
  private readonly gatt: GattDecoder
  private readonly partial = new Uint8Array(PACKET_BYTES)
  private partialLength = 0

  constructor(
    config: WierConfig,
    private readonly sink: Sink,
  ) {
    this.stream = new WierStream(sink, config)
    this.gatt = new GattDecoder(sink)
  }

  push(chunk: Chunk): void {
    const { port, direction, bytes, time } = chunk
    if (port === WIER.samples && direction === 'rx') this.stream.packet(bytes, time)
    else if (port === WIER.config && direction === 'tx') this.stream.configure(bytes, time)
    else if (port === '' && direction === 'rx') this.cutIntoPackets(bytes, time)
    else if (port === HANDOVER_PORT) this.resume(bytes, time)
    else this.gatt.push(chunk)
  }

  interrupt(time: number): void {
    this.finish(time)
    this.stream.interrupt()
    this.gatt.interrupt(time)
  }

  finish(time: number): void {
    if (this.partialLength === 0) return
    const bytes = this.partial.subarray(0, this.partialLength)
    this.sink.problem({ time, bytes, message: `The last packet has ${bytes.length} of its ${PACKET_BYTES} bytes.` })
    this.partialLength = 0
  }

  handover(): Omit<Chunk, 'time'>[] {
    const bytes = encodeJson({ version: 1, ...this.stream.handover() })
    return [...this.gatt.handover(), { direction: 'rx', port: HANDOVER_PORT, bytes }]
  }

  private resume(bytes: Uint8Array, time: number): void {
    const taken = decodeJson(handover, bytes)
    if (taken) this.stream.resume(taken, time)
    else this.sink.problem({ time, bytes, message: 'The stored state of the stream is damaged.' })
  }

  private cutIntoPackets(bytes: Uint8Array, time: number): void {
    for (const byte of bytes) {
      this.partial[this.partialLength++] = byte
      if (this.partialLength < PACKET_BYTES) continue
      this.partialLength = 0
      this.stream.packet(this.partial, time)
    }
  }
}
