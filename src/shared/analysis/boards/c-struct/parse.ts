import { BOARD_LIMITS } from '../../../protocols/board/description'
import type { NumberType } from '../../../protocols/board/numbers'
import { UserError } from '../../../util/errors'
import { Tokens } from './tokens'

export interface Scalar {
  /** Null for 64-bit integers, which a description cannot read. */
  readonly number: NumberType | null
  readonly bytes: number
  /** Its C name, where its size depends on the compiler. */
  readonly unsure?: string
  readonly isText?: boolean
}

export interface Struct {
  name: string
  readonly members: Member[]
  /** The most that a member is aligned to. */
  pack: number
  readonly isUnion: boolean
}

export interface Member {
  readonly name: string
  readonly type: Scalar | Struct
  readonly sizes: readonly number[]
  /** Of a bit field. */
  readonly width: number | null
}

type Declared = Pick<Member, 'type' | 'sizes'>

const MAX_NESTING = 8
const IGNORED = /^(const|constexpr|volatile|static|extern|register|inline|__IO|__I|__O|std|public)$/
const PACKED = /^(__packed|__packed__|__PACKED|PACKED|_PACKED_?)$/
const PLAIN_WORDS = /^(signed|unsigned|char|short|int|long)$/
const isName = (word: string): boolean => /^[a-z_]\w*$/i.test(word)

const integer = (signed: boolean, bits: number, unsure?: string): Scalar => ({
  number: bits === 64 ? null : (`${signed ? 'i' : 'u'}${bits}` as NumberType),
  bytes: bits / 8,
  unsure,
})

function namedScalar(name: string): Scalar | undefined {
  const [, sign, bits] = /^_*(u|s|i|uint|int|u_int|sint)(8|16|24|32|64)(?:_t)?$/i.exec(name) ?? []
  if (bits) return integer(!/^u/i.test(sign), Number(bits))
  if (/^(bool|_Bool|boolean|byte)$/.test(name)) return integer(false, 8)
  if (/^(float|float32_t)$/.test(name)) return { number: 'f32', bytes: 4 }
  if (name === 'double') return { number: 'f64', bytes: 8, unsure: name }
  return name === 'size_t' ? integer(false, 32, name) : undefined
}

function plainScalar(words: readonly string[]): Scalar {
  const signed = !words.includes('unsigned')
  const longs = words.filter((word) => word === 'long').length
  if (words.includes('char')) return words.length === 1 ? { ...integer(false, 8), isText: true } : integer(signed, 8)
  if (words.includes('short')) return integer(signed, 16)
  return longs > 0 ? integer(signed, 32 * Math.min(2, longs)) : integer(signed, 32, 'int')
}

/** Reads the structs of a piece of C or C++, and passes over functions and variables. */
class Parser {
  readonly structs: Struct[] = []
  private readonly types = new Map<string, Declared>()
  private sawPacked = false

  constructor(private readonly tokens: Tokens) {
    while (tokens.peek() !== '') this.statement()
  }

  private statement(): void {
    const { tokens } = this
    this.sawPacked = false
    this.qualifiers()
    if (tokens.take('typedef')) {
      const base = this.type(0)
      do {
        if (tokens.peek() === '*' || tokens.peek() === '(') break
        const { name, type, sizes } = this.declarator(base)
        this.types.set(name, { type, sizes })
        if ('members' in type && this.structs.at(-1) === type)
          Object.assign(type, { name }, this.sawPacked && { pack: 1 })
      } while (tokens.take(','))
    } else if (/^(struct|union|enum|__PACKED_STRUCT)$/.test(tokens.peek())) {
      if (tokens.peek(2) === ';') tokens.next()
      else this.type(0)
    } else if (
      isName(tokens.peek(1)) &&
      tokens.peek(2) === '=' &&
      /^\d+$/.test(tokens.peek(3)) &&
      tokens.peek(4) === ';'
    ) {
      tokens.constants.set(tokens.peek(1), Number(tokens.peek(3)))
    } else if (tokens.take('"C"')) return void tokens.take('{')
    while (tokens.peek() !== '' && !tokens.take(';') && !tokens.take('}')) {
      if (tokens.peek() === '{') return void tokens.group('}')
      tokens.next()
    }
  }

  private qualifiers(): void {
    const { tokens } = this
    for (;;) {
      const word = tokens.peek()
      if (!IGNORED.test(word) && !PACKED.test(word) && !/^(__attribute__|alignas|_Alignas)$/.test(word)) return
      tokens.next()
      const words = [word, ...(tokens.peek() === '(' ? tokens.group(')') : [])]
      if (words.some((one) => /align/i.test(one)) && !words.includes('1'))
        throw tokens.error('a stated alignment is not supported. Remove it, and add its padding as a member.', -1)
      this.sawPacked ||= words.some((one) => one === 'packed' || PACKED.test(one))
      while (/^(std|public)$/.test(word) && tokens.take(':'));
    }
  }

  private type(depth: number): Declared {
    const { tokens } = this
    this.qualifiers()
    const words: string[] = []
    while (PLAIN_WORDS.test(tokens.peek())) words.push(tokens.next())
    if (words.length > 0) return { type: plainScalar(words), sizes: [] }
    const name = tokens.next()
    if (/^(struct|union|__PACKED_STRUCT)$/.test(name)) return this.struct(name, depth)
    if (name === 'enum') return this.enumeration()
    const scalar = namedScalar(name)
    return this.types.get(name) ?? (scalar ? { type: scalar, sizes: [] } : this.unknown(name))
  }

  private unknown(name: string): never {
    const shown = name.slice(0, 40)
    throw this.tokens.error(
      isName(name) ? `the type ${shown} is not known. Paste its definition above.` : `expected a type, not ${shown}.`,
      -1,
    )
  }

  private struct(keyword: string, depth: number): Declared {
    const { tokens } = this
    if (depth > MAX_NESTING) throw tokens.error(`structs nest at most ${MAX_NESTING} deep.`)
    this.qualifiers()
    const tag = isName(tokens.peek()) ? tokens.next() : ''
    this.qualifiers()
    if (tokens.peek() !== '{') return this.types.get(tag) ?? this.unknown(tag || tokens.next())
    const wasPacked = this.sawPacked || keyword === '__PACKED_STRUCT'
    const struct: Struct = { name: tag, members: [], pack: tokens.pack, isUnion: keyword === 'union' }
    tokens.next()
    while (!tokens.take('}')) {
      this.sawPacked = false
      const base = this.type(depth + 1)
      do struct.members.push(this.declarator(base))
      while (tokens.take(','))
      if (this.sawPacked && !('members' in base.type))
        throw tokens.error('packing one member is not supported. Pack the whole struct.')
      tokens.expect(';')
    }
    this.sawPacked = wasPacked
    this.qualifiers()
    if (this.sawPacked) struct.pack = 1
    if (struct.members.length === 0) throw tokens.error('the struct has no members.', -1)
    this.structs.push(struct)
    this.types.set(tag, { type: struct, sizes: [] })
    return { type: struct, sizes: [] }
  }

  private enumeration(): Declared {
    const { tokens } = this
    tokens.take('class')
    this.qualifiers()
    const tag = isName(tokens.peek()) ? tokens.next() : ''
    const declared = tokens.take(':') ? this.type(MAX_NESTING) : { type: integer(true, 32, 'enum'), sizes: [] }
    if (!tokens.take('{')) return this.types.get(tag) ?? declared
    for (let value = 0; !tokens.take('}'); value++) {
      const name = tokens.next()
      if (tokens.take('=')) value = tokens.integer()
      tokens.constants.set(name, value)
      tokens.take(',')
    }
    this.types.set(tag, declared)
    return declared
  }

  private declarator({ type, sizes: inner }: Declared): Member {
    const { tokens } = this
    this.qualifiers()
    if (tokens.peek() === '*') throw tokens.error('a pointer is an address, not data that the board sends.')
    const name = isName(tokens.peek()) ? tokens.next() : ''
    const sizes: number[] = []
    while (tokens.take('[')) {
      if (tokens.peek() === ']')
        throw tokens.error(`${name} has no size. Give it one, or use a repeat to the rest in the form.`)
      sizes.push(tokens.integer())
      tokens.expect(']')
    }
    if (!sizes.every((size) => size >= 1 && size <= BOARD_LIMITS.frameBytes))
      throw tokens.error(`an array has 1 to ${BOARD_LIMITS.frameBytes} elements.`, -1)
    const width = tokens.take(':') ? tokens.integer() : null
    if (
      width !== null &&
      ('members' in type || !/^[ui]/.test(type.number ?? '') || !(width >= 0 && width <= 8 * type.bytes))
    )
      throw tokens.error(
        `${name} cannot have ${width} bits. A bit field is an integer of up to 32 bits, and fits its type.`,
        -1,
      )
    if (name === '' && width === null && !('members' in type)) throw tokens.error('expected a name.')
    this.qualifiers()
    if (tokens.take('='))
      while (!/^[;,]$/.test(tokens.peek())) void (tokens.peek() === '{' ? tokens.group('}') : tokens.next())
    return { name, type, sizes: [...sizes, ...inner], width }
  }
}

/** The structs of some C source, the outermost last. A list of members alone counts as one. */
export function parseStructs(source: string): Struct[] {
  const isBare = !/struct|union/i.test(source)
  const { structs } = new Parser(new Tokens(isBare ? `struct {${source.replace(/^\s*#/, '\n#')}\n};` : source))
  if (structs.length === 0) throw new UserError('There is no struct with members in this text.')
  return structs
}
