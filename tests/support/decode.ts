import fc from 'fast-check'
import { importFile } from '@main/formats/import-file'
import { Session } from '@main/recording/session'
import type { OpenOptions } from '@shared/api/files'
import { later } from './clean-up'

type Bytes = string | Uint8Array | number[]
export type Piece = Bytes | { bytes: Bytes; time?: number; direction?: 'rx' | 'tx'; port?: string }

export const toBytes = (bytes: Bytes) => new Uint8Array(typeof bytes === 'string' ? Buffer.from(bytes) : bytes)

/** Everything in a session, as plain values to assert on. */
export function contents(session: Session) {
  const events = Array.from({ length: session.events.length }, (_, index) => session.events.at(index))
  const byName = (read) =>
    Object.fromEntries(session.channels.map((channel) => [channel.name, [...read(channel)] as number[]]))
  return {
    session,
    values: byName((channel) => channel.read(0, channel.length)),
    times: byName((channel) => channel.times(0, channel.length)),
    events,
    problems: events.filter(({ type }) => type === 'problem').map(({ summary }) => summary),
    warnings: session.warnings,
  }
}

/** Runs pieces of input through a device's real decoder and the real store. */
export function decode(device: string, pieces: Piece[], settings = {}, link = {}) {
  const session = new Session()
  later(() => session.close())
  session.apply({ kind: 'source', time: 0, sourceId: 's1', device, label: 'test', simulated: false, settings, link })
  for (const piece of pieces) {
    const chunk = typeof piece === 'object' && 'bytes' in piece ? piece : { bytes: piece }
    session.apply({
      kind: 'bytes',
      sourceId: 's1',
      time: 0,
      direction: 'rx',
      port: '',
      ...chunk,
      bytes: toBytes(chunk.bytes),
    })
  }
  session.finish()
  return contents(session)
}

export async function readAll(path: string, options: OpenOptions = {}) {
  const session = await importFile(path, options)
  later(() => session.close())
  return contents(session)
}

/** Sizes for `split`. */
export const splitSizes = fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 1, maxLength: 12 })

/** Cuts bytes into pieces whose lengths cycle through `sizes`. */
export function split(input: Bytes, sizes: number[]): Uint8Array[] {
  const bytes = toBytes(input)
  const pieces: Uint8Array[] = []
  for (let at = 0; at < bytes.length; at += pieces[pieces.length - 1].length) {
    pieces.push(bytes.subarray(at, at + sizes[pieces.length % sizes.length]))
  }
  return pieces
}

/** Valid input with a few bytes changed, dropped or added, and perhaps cut short: for fuzzing. */
export function damaged(input: Bytes) {
  const bytes = toBytes(input)
  const edit = fc.tuple(fc.nat(bytes.length), fc.nat(3), fc.uint8Array({ maxLength: 4 }))
  return fc
    .tuple(fc.array(edit, { minLength: 1, maxLength: 6 }), fc.option(fc.nat(bytes.length), { freq: 2 }))
    .map(([edits, cut]) => {
      const result = [...bytes]
      for (const [at, removed, added] of edits) result.splice(at, removed, ...added)
      return Uint8Array.from(result.slice(0, cut ?? undefined))
    })
}
