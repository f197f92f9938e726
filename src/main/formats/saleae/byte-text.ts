const NAMED: Readonly<Record<string, string>> = {
  COMMA: ',',
  "' '": ' ',
  '\\0': '\0',
  '\\t': '\t',
  '\\n': '\n',
  '\\r': '\r',
  '\\\\': '\\',
}

/** Logic exports bytes in its display radix. `4` is four in decimal and 0x34 in ASCII, so the other cells decide. */
export function isAscii(cells: readonly string[]): boolean {
  const isCharacter = (cell: string): boolean => /^(?:\D|'\d+'|\\x\w\w)$/.test(cell) || Object.hasOwn(NAMED, cell)
  return cells.filter(isCharacter).length > cells.filter((cell) => /^\d\d|^0[xb]./.test(cell)).length
}

function valueOf(text: string, ascii: boolean): number {
  const hex = /^(?:0x|\\x)([\da-f]+)$|\(0x([\da-f]+)\)$/i.exec(text)
  if (hex) return parseInt(hex[1] ?? hex[2], 16)
  if (/^0b[01 ]+$/.test(text)) return parseInt(text.slice(2).replaceAll(' ', ''), 2)
  if (/^'\d+'$/.test(text)) return Number(text.slice(1, -1))
  if (!ascii) return /^\d+$/.test(text) ? Number(text) : NaN
  const character = Object.hasOwn(NAMED, text) ? NAMED[text] : text
  return character.length === 1 ? character.charCodeAt(0) : NaN
}

/** Null if the text is no byte. */
export function parseByte(text: string, ascii: boolean): number | null {
  const value = valueOf(text, ascii)
  return value <= 0xff ? value : null
}
