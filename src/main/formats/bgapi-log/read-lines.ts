import type { Job } from '../../system/job'
import type { InputFile } from '../format'
import { MAX_LINE_CHARACTERS, overlongLine, readUtf8 } from '../text-file'
import { LineForms } from './line-forms'
import type { LogLine } from './log-line'

const [LF, CR] = [10, 13]

/** Visits each line, numbered from 1. A line's bytes are valid until the next. */
export async function forEachLogLine(
  file: InputFile,
  job: Job,
  visit: (line: LogLine, number: number) => void,
): Promise<void> {
  const forms = new LineForms()
  let [text, held, number, afterReturn] = [new Uint8Array(0), 0, 0, false]

  function take(piece: Uint8Array): void {
    const size = held + piece.length
    if (size > text.length) {
      const larger = new Uint8Array(2 * size)
      larger.set(text.subarray(0, held))
      text = larger
    }
    text.set(piece, held)
    const whole = text.subarray(0, 1 + text.subarray(0, size).findLastIndex((byte) => byte === LF || byte === CR))
    let at = afterReturn && text[0] === LF ? 1 : 0
    while (at < whole.length) {
      const line = forms.read(whole, at)
      if (forms.end - at > MAX_LINE_CHARACTERS) throw overlongLine(file, number + 1)
      at = forms.end + (whole[forms.end] === CR && whole[forms.end + 1] === LF ? 2 : 1)
      visit(line, ++number)
    }
    if (size > 0) afterReturn = text[size - 1] === CR
    text.copyWithin(0, whole.length, size)
    held = size - whole.length
    if (held > MAX_LINE_CHARACTERS) throw overlongLine(file, number + 1)
  }

  for await (const piece of readUtf8(file, job)) take(piece)
  if (held > 0) take(Uint8Array.of(LF))
}
