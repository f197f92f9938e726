import type { EventOf } from '../../model/event'
import { printable } from '../../util/bytes'
import type { Sink } from '../decoder'
import type { RawLine } from './line-filter'

export type TextEvent = EventOf<'words', { text: string }> | EventOf<'sent', { text: string }>

declare module '../../model/event' {
  interface DeclaredEvents {
    text: TextEvent
  }
}

const SHOWN_BYTES = 80
const MAX_WORDS_IN_WARNINGS = 3
const MAX_REMEMBERED = 256

/** Reports the content of lines that is not plotted. */
export class LineReports {
  private readonly warnedOf = new Set<string>()
  private readonly lastWords = new Map<string, string>()

  /** `timeOf` gives the place on the time axis of a line that arrived then. */
  constructor(
    private readonly sink: Sink<TextEvent>,
    private readonly timeOf: (arrival: number) => number,
  ) {}

  reject({ bytes, offset, arrival }: RawLine, reason: string, verdict = 'Rejected'): void {
    const message = `${verdict} "${printable(bytes.subarray(0, SHOWN_BYTES))}": ${reason}.`
    this.sink.problem({ time: this.timeOf(arrival), bytes, offset, message })
  }

  message({ bytes, arrival }: RawLine, text: string): void {
    const time = this.timeOf(arrival)
    this.sink.event({ type: 'words', time, direction: 'rx', name: 'words', summary: text, bytes, fields: { text } })
  }

  /** Words beside the values of the lines with this `key` are listed where they change, not for every line. */
  words(line: RawLine, key: string, words: readonly { topic: string; text: string }[]): void {
    const text = words.map((word) => word.text).join(', ')
    if (text === (this.lastWords.get(key) ?? '')) return
    if (this.lastWords.size >= MAX_REMEMBERED) this.lastWords.clear()
    this.lastWords.set(key, text)
    if (text !== '') this.message(line, text)
    for (const { topic, text } of words) {
      if (this.warnedOf.has(topic) || this.warnedOf.size >= MAX_WORDS_IN_WARNINGS) continue
      this.warnedOf.add(topic)
      this.sink.warn(`Words beside the values are not plotted, but listed as traffic: "${text.slice(0, 60)}".`)
    }
  }
}
