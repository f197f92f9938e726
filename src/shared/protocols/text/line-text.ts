import { decodeUtf8 } from '../../util/bytes'

// NULs, the control codes that frame a line, and the colours and cursor moves that logging libraries put around it.
const PADDING = /\0|\p{Cc}\[[\d;?]*[A-Za-z]/gu
const [START_OF_TEXT, END_OF_TEXT] = ['\x02', '\x03']
// One wrong bit turns a digit into ° or µ, so a lone high byte counts as Latin-1 only where it makes sense.
const LATIN_1 = /[°º] ?[CF]|µ[A-Za-z]|(?<=\d)§|(?<=s)²|(?<=[A-Za-z])[À-ÿ]|[À-ÿ](?=[a-z]{2})/g

/** A line's bytes as plain text. */
export function lineText(bytes: Uint8Array): string {
  let text = decodeUtf8(bytes)
  if (text.includes('\uFFFD')) {
    const latin = String.fromCharCode(...bytes)
    if (!/[\x80-\xff]/.test(latin.replace(LATIN_1, ''))) text = latin
  }
  if (!/[^ -~]/.test(text)) return text
  text = text.replace(PADDING, '').replaceAll('−', '-').replaceAll('\u00a0', ' ').replaceAll('\uFEFF', '')
  if (text.startsWith(END_OF_TEXT)) text = text.slice(1)
  return text.startsWith(START_OF_TEXT) ? text.slice(1, text.endsWith(END_OF_TEXT) ? -1 : undefined) : text
}

/** The line that PuTTY puts at the start of each session's log. */
export const isTerminalHeader = (line: string): boolean => /^=~=~.*PuTTY log/.test(line)
