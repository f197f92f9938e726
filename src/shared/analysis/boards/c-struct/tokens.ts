import { UserError } from '../../../util/errors'

const MAX_SOURCE_CHARACTERS = 50_000
const MAX_TOKENS = 50_000
const MAX_DEPTH = 16
const TOKEN = /"[^"\n]*"|'[^'\n]*'|\w+|<<|>>|\S/g
const PRECEDENCE: Readonly<Record<string, number>> = { '<<': 1, '>>': 1, '+': 2, '-': 2, '*': 3, '/': 3 }

interface Token {
  readonly text: string
  readonly line: number
  /** The alignment that a `#pragma pack` allows here. */
  readonly pack: number
}

const errorIn = (line: number, reason: string): UserError => new UserError(`Line ${line}: ${reason}`)

function tokenise(source: string): Token[] {
  if (source.length > MAX_SOURCE_CHARACTERS)
    throw new UserError(`Paste at most ${MAX_SOURCE_CHARACTERS} characters: the struct and what it uses.`)
  const lines = source
    .replace(/\r\n?/g, '\n')
    .replace(/\/\/.*|\/\*[^]*?(\*\/|$(?![^]))/g, (comment) => comment.replace(/[^\n]+/g, ' '))
    .split('\n')
  const macros = new Map<string, string[]>()
  const packs = [Infinity]
  const tokens: Token[] = []
  let [work, openBraces] = [0, 0]
  const add = (text: string, line: number, depth: number): void => {
    if (++work > MAX_TOKENS || depth > MAX_DEPTH) throw errorIn(line, `${text.slice(0, 40)} expands without end.`)
    const body = macros.get(text)
    if (body) for (const inner of body) add(inner, line, depth + 1)
    else tokens.push({ text, line, pack: packs[packs.length - 1] })
    if (text === '{' && tokens.at(-2)?.text !== '"C"') openBraces++
    if (text === '}') openBraces--
  }
  for (let at = 0; at < lines.length; at++) {
    const line = at + 1
    let text = lines[at]
    while (text.endsWith('\\') && at + 1 < lines.length) text = text.slice(0, -1) + lines[++at]
    const [hash, directive, name, ...rest] = text.match(TOKEN) ?? []
    if (hash !== '#') for (const word of text.match(TOKEN) ?? []) add(word, line, 0)
    else if (directive === 'define' && !/define\s+\w+\(/.test(text)) {
      if (macros.has(name) && String(macros.get(name)) !== String(rest))
        throw errorIn(line, `${name} is defined twice. Keep the one that your build uses.`)
      macros.set(name, rest)
    } else if (directive === 'pragma' && name === 'pack') {
      if (rest.includes('push')) packs.push(packs[packs.length - 1])
      if (rest.includes('pop')) packs.length = Math.max(1, packs.length - 1)
      else
        packs[packs.length - 1] = Number(
          rest.find((word) => /^[1-9]/.test(word)) ?? (rest.includes('push') ? packs.at(-1) : Infinity),
        )
    } else if (directive?.startsWith('if') && openBraces > 0)
      throw errorIn(line, 'what follows depends on an #if. Keep only the lines that your build has.')
  }
  return tokens
}

/** C source as words, with its comments gone and its plain macros expanded. */
export class Tokens {
  /** Enumerators and constant integers, for the sizes of arrays. */
  readonly constants = new Map<string, number>()
  private readonly all: Token[]
  private at = 0

  constructor(source: string) {
    this.all = tokenise(source)
  }

  get pack(): number {
    return this.all[this.at]?.pack ?? Infinity
  }

  /** Empty at the end. */
  peek(ahead = 0): string {
    return this.all[this.at + ahead]?.text ?? ''
  }

  next(): string {
    if (this.at >= this.all.length) throw this.error('the text ends too early. Is a } or a ; missing?')
    return this.all[this.at++].text
  }

  take(text: string): boolean {
    return this.peek() === text && this.next() === text
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.error(`expected ${text} before ${this.peek().slice(0, 40) || 'the end'}.`, -1)
  }

  /** Takes the bracket that comes next and all up to its partner, and gives what was between. */
  group(close: string): string[] {
    const open = this.next()
    const words: string[] = []
    for (let depth = 1; ;) {
      const word = this.next()
      depth += word === open ? 1 : word === close ? -1 : 0
      if (depth === 0) return words
      words.push(word)
    }
  }

  error(reason: string, ahead = 0): UserError {
    return errorIn((this.all[this.at + ahead] ?? this.all.at(-1))?.line ?? 1, reason)
  }

  /** A constant expression of whole numbers. */
  integer(above = 0, depth = 0): number {
    if (depth > MAX_DEPTH) throw this.error('the expression is nested too deeply.')
    const word = this.next()
    let value = this.constants.get(word) ?? Number(word.replace(/[ul]+$/i, '').replace(/^0(?=\d)/, '0o'))
    if (word === '-') value = -this.integer(Infinity, depth + 1)
    if (word === '(') {
      value = this.integer(0, depth + 1)
      this.expect(')')
    }
    if (Number.isNaN(value))
      throw this.error(`${word.slice(0, 40)} is no number. Paste its #define too, or write the number.`, -1)
    while (Object.hasOwn(PRECEDENCE, this.peek()) && PRECEDENCE[this.peek()] > above) {
      const sign = this.next()
      const other = this.integer(PRECEDENCE[sign], depth + 1)
      const results = {
        '<<': value << other,
        '>>': value >> other,
        '+': value + other,
        '-': value - other,
        '*': value * other,
      }
      value = sign === '/' ? Math.trunc(value / other) : results[sign as keyof typeof results]
    }
    return value
  }
}
