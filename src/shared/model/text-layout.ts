import { toHex, unsignedAt } from '../util/bytes'

/** An unsigned little-endian number of one, two or four bytes. */
export interface NumberSpan {
  readonly at: number
  readonly size: number
}

/**
 * A part of a text that is made from an event's bytes. A search remembers what each `text` function gave, so one
 * function should serve all the layouts that need it.
 */
export type Piece =
  | string
  | (NumberSpan & { readonly kind: 'number'; readonly text: (value: number) => string })
  | { readonly kind: 'hex'; readonly at: number; readonly size: number; readonly spaced?: boolean }
  | { readonly kind: 'bytes'; readonly at: number; readonly size: number; readonly text: (bytes: Uint8Array) => string }
  /** No text if the event has no latency, and otherwise only those `characters`. */
  | { readonly kind: 'latency'; readonly characters: string; readonly text: (ms: number) => string }

export type ParamLayout = readonly Piece[] | (NumberSpan & { readonly signed: boolean })

/**
 * Where a packed event's words come from, so that a search need not write them out. It holds for all events that have
 * the same name, `kept` and length, and the same bytes at the places in `shapedBy`.
 */
export interface TextLayout {
  readonly shapedBy: readonly number[]
  readonly summary: readonly Piece[]
  /** The field `params`. Of the others, only `exchange` and `latencyMs` may differ between those events. */
  readonly params: Readonly<Record<string, ParamLayout>>
  /** How the summary shows a parameter, where that may differ from its value: a status by its name, say. */
  readonly shown?: Readonly<Record<string, readonly Piece[]>>
}

function pieceText(piece: Piece, bytes: Uint8Array, latencyMs: number | undefined): string {
  if (typeof piece === 'string') return piece
  if (piece.kind === 'latency') return latencyMs === undefined ? '' : piece.text(latencyMs)
  if (piece.kind === 'number') return piece.text(unsignedAt(bytes, piece.at, piece.size))
  const span = bytes.subarray(piece.at, piece.at + piece.size)
  return piece.kind === 'hex' ? toHex(span, piece.spaced ? ' ' : '') : piece.text(span)
}

export function textOf(pieces: readonly Piece[], bytes: Uint8Array, latencyMs?: number): string {
  let text = ''
  for (const piece of pieces) text += pieceText(piece, bytes, latencyMs)
  return text
}
