import { decodeUtf8, encodeUtf8 } from '../../util/bytes'

// NULs, the control codes that frame a line, and the colours and cursor moves that logging libraries put around it.
const PADDING = /\0|\p{Cc}\[[\d;?]*[A-Za-z]/gu
const [START_OF_TEXT, END_OF_TEXT] = ['\x02', '\x03']
// One wrong bit turns a digit into ° or µ, so a lone high byte counts as Latin-1 only where it makes sense.
const LATIN_1 = /[°º] ?[CF]|µ[A-Za-z]|(?<=\d)§|(?<=s)²|(?<=[A-Za-z])[À-ÿ]|[À-ÿ](?=[a-z]{2})/g
// What Python prints for `print(port.readline())`, alone or at the end of a line.
const PYTHON_BYTES = /(?<=^|[\s:=>\]])(?:bytearray\()?b(['"])((?:(?!\1)[^\\]|\\.)*)\1\)? *$/
const ESCAPES: Readonly<Record<string, string | undefined>> = { n: '\n', r: '\r', t: '\t' }

/** A line's bytes as plain text. */
export const lineText = (bytes: Uint8Array): string => unwrap(plainText(bytes)).text

/** Takes the text out of Python's quotes. `ending` is null where there are none, or nothing in them. */
export function unwrap(line: string): { text: string; ending: 'line end' | 'none' | 'inside' | null } {
  const match = line.includes("b'") || line.includes('b"') ? PYTHON_BYTES.exec(line) : null
  if (!match) return { text: line, ending: null }
  const whole = String.fromCharCode(...encodeUtf8(match[2])).replace(/\\(x[\da-f]{2}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  )
  const inner = whole.replace(/^[\r\n]+|[\r\n]+$/g, '')
  if (/[\r\n]/.test(inner)) return { text: line, ending: 'inside' }
  const text = line.slice(0, match.index) + plainText(Uint8Array.from(inner, (byte) => byte.charCodeAt(0)))
  return { text, ending: whole === '' ? null : /[\r\n]$/.test(whole) ? 'line end' : 'none' }
}

/** A line's bytes as text, with no control codes around it. */
export function plainText(bytes: Uint8Array): string {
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
