import { UserError } from '../../../util/errors'
import { readPrefix } from '../../text/line-prefix'
import { REGISTERS } from './description'

export const NAMES = REGISTERS.map(({ name }) => name)
const NAMED = new RegExp(`(?:^|[_.])(${NAMES.join('|')})(?:_REG|_VAL(?:UE)?|_ADDR(?:ESS)?)?$`, 'i')
// `CONFIG 1`, `LOFF-SENS` and `RLDSENS` are the data sheet's CONFIG1, LOFF_SENS and RLD_SENS.
const SPELLINGS = NAMES.map((name) => {
  const parts = name.split(/_|(?<=\d)(?=\D)|(?<=\D)(?=\d)/).join('[ _-]?')
  const ending = /SENS$/.test(name) ? 'E?' : /STAT$/.test(name) ? '(?:US)?' : ''
  return [new RegExp(`(?<![a-z\\d])${parts}${ending}(?![a-z\\d])`, 'gi'), name] as const
})

export interface Line {
  readonly number: number
  readonly text: string
  readonly words: readonly string[]
}

export const refuse = ({ number, text }: Line, cause: string): UserError =>
  new UserError(`Line ${number} ("${text.trim().slice(0, 60)}"): ${cause}`)

/** -1 if the word names no register. */
export const addressNamedBy = (word: string): number =>
  NAMES.findIndex((name) => name === NAMED.exec(word)?.[1].toUpperCase())
export const isName = (word: string): boolean => addressNamedBy(word) >= 0

const withDatasheetNames = (text: string): string =>
  SPELLINGS.reduce((repaired, [spelling, name]) => repaired.replace(spelling, name), text)

/** Takes off what a terminal or a logger put in front. A number or a register's name in brackets is part of the dump. */
function withoutPrefix(line: string): string {
  const text = line.trimStart()
  const { end, tag, isSystem } = readPrefix(text, false)
  if (isSystem) return ''
  if (/^\[ *[\da-f]{1,2} *\](?! ?[[<])/i.test(text)) return text
  return isName(tag) ? `${tag} ${text.slice(end)}` : text.slice(end)
}

/** The lines that hold something, less comments, colour codes, log prefixes and the frame of a C array. */
export function linesOf(dump: string): Line[] {
  const blank = (text: string): string => text.replace(/[^\n]/g, '')
  return dump
    .normalize('NFKC')
    .replace(/\r\n?/g, '\n')
    .replace(/\p{Cc}\[[\d;]+m/gu, '')
    .replace(/\/\*[^]*?(\*\/|$)/g, blank)
    .replace(/(\/\/|#).*/g, '')
    .replace(/^[^{]*=\s*\{/, (frame) => (/\);/.test(frame) ? frame : blank(frame)))
    .split('\n')
    .map((line, index) => {
      const text = withoutPrefix(withDatasheetNames(line))
      const words = text.split(/[\s\p{Cc}\p{Cf}*`,;:=|>"'“”‘’()[\]{}-]+/u)
      return { number: index + 1, text, words: words.filter(Boolean) }
    })
    .filter(({ words }) => words.length > 0)
}
