import jsep from 'jsep'
import { nameInFormula } from '../../model/formula'
import { UserError } from '../../util/errors'

const MAX_DEPTH = 32

/** `at` counts the formula's characters from 0. */
export class FormulaError extends UserError {
  constructor(
    readonly reason: string,
    readonly at: number,
  ) {
    super(`At character ${at + 1}: ${reason}`)
  }
}

export interface ChannelTerm {
  readonly kind: 'channel'
  readonly name: string
  readonly at: number
  readonly end: number
}

/** An operator is a call too, named by its sign. */
export interface CallTerm {
  readonly kind: 'call'
  readonly name: string
  readonly args: readonly Term[]
  readonly at: number
}

export type Term = ChannelTerm | CallTerm | { readonly kind: 'number'; readonly value: number; readonly at: number }

/** `start` includes the brackets around a token; `at` and `end` do not. */
const places = new WeakMap<jsep.Expression, { start: number; at: number; end: number }>()
const COMPARISONS = ['<', '<=', '>', '>=', '==', '!=']
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`
// As pasted from a data sheet. Each has the length of its replacement, so places stay right.
const TYPESET: Record<string, string> = { '−': '-', '–': '-', '×': '*', '·': '*', '÷': '/', '\u00a0': ' ' }
let depth = 0
let reentering = false

/** jsep keeps no places, and binds a sign tighter than a power, which would make -x^2 positive. */
function readToken(this: jsep.HookScope, found: { node?: jsep.Expression }): void {
  if (reentering) return void (reentering = false)
  const start = this.index
  if (depth++ > MAX_DEPTH) throw new FormulaError(`a formula may be nested ${MAX_DEPTH} deep at most.`, start)
  reentering = true
  found.node = this.gobbleToken()
  if (found.node) {
    const end = this.expr.slice(0, this.index).trimEnd().length
    places.set(found.node, { at: start, end, ...places.get(found.node), start })
    this.gobbleSpaces()
    const power = ['^', '**'].find((sign) => this.expr.startsWith(sign, this.index))
    if (power) {
      this.index += power.length
      const right = this.gobbleToken() || this.throwError(`Expected expression after ${power}`)
      found.node = { type: 'BinaryExpression', operator: '^', left: found.node, right }
    }
  } else if (this.index > start) throw new FormulaError('the brackets are empty.', start)
  depth--
}

for (const sign of ['??', '|', '^', '&', '===', '!==', '<<', '>>', '>>>', '**']) jsep.removeBinaryOp(sign)
jsep.removeUnaryOp('~')
jsep.removeAllLiterals()
jsep.hooks.add('gobble-token', readToken)

function startOf(expression: jsep.Expression): number {
  const node = expression as jsep.CoreExpression
  const first = node.type === 'BinaryExpression' ? node.left : node.type === 'ConditionalExpression' ? node.test : null
  return places.get(node)?.start ?? (first ? startOf(first) : 0)
}

function termOf(expression: jsep.Expression, text: string): Term {
  const node = expression as jsep.CoreExpression
  const { at, end } = places.get(node) ?? { at: startOf(node), end: 0 }
  const call = (name: string, args: jsep.Expression[], place = at): Term => ({
    kind: 'call',
    name,
    args: args.map((arg) => termOf(arg, text)),
    at: place,
  })
  switch (node.type) {
    case 'Literal':
      if (typeof node.value === 'string') return { kind: 'channel', name: node.value, at, end }
      if (!Number.isFinite(node.value)) throw new FormulaError(`${node.raw} is not a usable number.`, at)
      return { kind: 'number', value: Number(node.value), at }
    case 'ThisExpression':
      return { kind: 'channel', name: 'this', at, end }
    case 'Identifier':
      return node.name === 'pi' ? { kind: 'number', value: Math.PI, at } : { kind: 'channel', name: node.name, at, end }
    case 'UnaryExpression':
      if (node.operator === '+') return termOf(node.argument, text)
      return call(node.operator === '-' ? '(-)' : '!', [node.argument])
    case 'BinaryExpression': {
      const place = Math.max(0, text.lastIndexOf(node.operator, startOf(node.right) - 1))
      const isBareComparison = (side: jsep.Expression): boolean =>
        COMPARISONS.includes((side as jsep.BinaryExpression).operator) && !places.has(side)
      if (COMPARISONS.includes(node.operator) && [node.left, node.right].some(isBareComparison))
        throw new FormulaError('join two comparisons with &&, as in 1 < x && x < 2.', place)
      return call(node.operator, [node.left, node.right], place)
    }
    case 'ConditionalExpression':
      return call('if', [node.test, node.consequent, node.alternate])
    case 'CallExpression': {
      if (node.callee.type !== 'Identifier') throw new FormulaError('a * is missing before the bracket.', at)
      const loose = node.arguments.slice(1).find((arg) => !text.slice(0, startOf(arg)).trimEnd().endsWith(','))
      if (loose) throw new FormulaError('a comma or an operator is missing.', startOf(loose))
      return call((node.callee as jsep.Identifier).name.toLowerCase(), node.arguments)
    }
    case 'Compound':
    case 'SequenceExpression': {
      const second = (node.type === 'Compound' ? node.body : node.expressions).at(1)
      if (!second) throw new FormulaError('the formula is empty.', 0)
      const place = startOf(second)
      const reason = text.slice(0, place).trimEnd().endsWith(',')
        ? 'a comma only separates a function’s arguments. Write decimals with a point.'
        : 'an operator is missing. A name with a space goes in quotes.'
      throw new FormulaError(reason, place)
    }
    default:
      throw new FormulaError('a name with a point or a square bracket goes in quotes.', at)
  }
}

const WORDING: readonly (readonly [RegExp, string])[] = [
  [/^Expected expression after (.*)/, 'a value is missing after $1.'],
  [/^(missing unaryOp argument|Expected expression)$/, 'a value is missing.'],
  [/^(Unclosed \(|Expected \))$/, 'a closing bracket is missing.'],
  [/^Unclosed quote[^]*/, 'a closing quote is missing.'],
  [/^Variable names cannot[^]*/, 'a * is missing after the number. A name that starts with a digit goes in quotes.'],
  [/^Unexpected "="$/, 'unexpected "=". To compare, write ==.'],
]

function reworded(description: string): string {
  const known = WORDING.find(([pattern]) => pattern.test(description))
  return known ? description.replace(...known) : `${description[0].toLowerCase()}${description.slice(1).trimEnd()}.`
}

/** Throws a `FormulaError`. Functions and channels are not looked up. */
export function parseFormula(typed: string): Term {
  const text = typed.replace(new RegExp(`${QUOTED}|[^]`, 'g'), (piece) =>
    piece.length === 1 ? (TYPESET[piece] ?? piece) : piece,
  )
  // jsep passes over these in silence.
  const unquoted = text.replace(new RegExp(QUOTED, 'g'), (piece) => '_'.repeat(piece.length))
  const stray = /;|,(?=\s*(?:$|\)))|(?<=(?:^|\()\s*),/.exec(unquoted)
  if (stray) throw new FormulaError(`unexpected "${stray[0]}".`, stray.index)
  depth = 0
  try {
    return termOf(jsep(text), text)
  } catch (error) {
    if (!(error instanceof Error && 'description' in error && 'index' in error)) throw error
    throw new FormulaError(reworded(String(error.description)), Math.min(Number(error.index), text.length))
  }
}

/** In the order in which they are written. */
export const channelTerms = (term: Term): ChannelTerm[] =>
  term.kind === 'call' ? term.args.flatMap(channelTerms) : term.kind === 'channel' ? [term] : []

/** The same formula, with other names for its channels. */
export const withNames = (text: string, rename: (term: ChannelTerm) => string): string =>
  channelTerms(parseFormula(text))
    .map((term) => ({ ...term, name: nameInFormula(rename(term)) }))
    .reduceRight((result, { name, at, end }) => result.slice(0, at) + name + result.slice(end), text)
