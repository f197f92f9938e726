/** Writes its result over the first argument. */
type Kernel = (args: Float64Array[]) => void

export interface Pointwise {
  readonly arity: readonly [least: number, most: number]
  readonly run: Kernel
  /** `kept`: the arguments should share a unit, and the result has it. `compared`: they should, and it has none. */
  readonly unit?: 'kept' | 'compared'
}

const unary = (apply: (x: number) => number, unit?: Pointwise['unit']): Pointwise => ({
  arity: [1, 1],
  unit,
  run([x]) {
    for (let at = 0; at < x.length; at++) if (x[at] === x[at]) x[at] = apply(x[at])
  },
})

/** A blank stays blank, even where JavaScript would give a number, as for NaN ** 0 or NaN < 1. */
const binary = (apply: (x: number, y: number) => number, unit?: Pointwise['unit'], most = 2): Pointwise => ({
  arity: [2, most],
  unit,
  run([x, ...others]) {
    for (const y of others)
      for (let at = 0; at < x.length; at++) x[at] = x[at] === x[at] && y[at] === y[at] ? apply(x[at], y[at]) : NaN
  },
})

const arithmetic = (run: Kernel, unit?: Pointwise['unit']): Pointwise => ({ arity: [2, 2], run, unit })

export const POINTWISE = new Map<string, Pointwise>(
  Object.entries({
    // The commonest four have loops of their own, with no call for each sample.
    '+': arithmetic(([x, y]) => {
      for (let at = 0; at < x.length; at++) x[at] += y[at]
    }, 'kept'),
    '-': arithmetic(([x, y]) => {
      for (let at = 0; at < x.length; at++) x[at] -= y[at]
    }, 'kept'),
    '*': arithmetic(([x, y]) => {
      for (let at = 0; at < x.length; at++) x[at] *= y[at]
    }),
    '/': arithmetic(([x, y]) => {
      for (let at = 0; at < x.length; at++) x[at] /= y[at]
    }),
    '%': binary((x, y) => x % y),
    '^': binary(Math.pow),
    '(-)': unary((x) => -x, 'kept'),
    '!': unary((x) => Number(x === 0)),
    '<': binary((x, y) => Number(x < y), 'compared'),
    '<=': binary((x, y) => Number(x <= y), 'compared'),
    '>': binary((x, y) => Number(x > y), 'compared'),
    '>=': binary((x, y) => Number(x >= y), 'compared'),
    '==': binary((x, y) => Number(x === y), 'compared'),
    '!=': binary((x, y) => Number(x !== y), 'compared'),
    '&&': binary((x, y) => Number(x !== 0 && y !== 0)),
    '||': binary((x, y) => Number(x !== 0 || y !== 0)),
    abs: unary(Math.abs, 'kept'),
    sqrt: unary(Math.sqrt),
    exp: unary(Math.exp),
    ln: unary(Math.log),
    log10: unary(Math.log10),
    log2: unary(Math.log2),
    pow: binary(Math.pow),
    min: binary(Math.min, 'kept', Infinity),
    max: binary(Math.max, 'kept', Infinity),
    hypot: binary(Math.hypot, 'kept', Infinity),
    round: unary((x) => Math.sign(x) * Math.round(Math.abs(x)), 'kept'),
    floor: unary(Math.floor, 'kept'),
    ceil: unary(Math.ceil, 'kept'),
    sign: unary(Math.sign),
    sin: unary(Math.sin),
    cos: unary(Math.cos),
    tan: unary(Math.tan),
    asin: unary(Math.asin),
    acos: unary(Math.acos),
    atan: unary(Math.atan),
    atan2: binary(Math.atan2, 'compared'),
    if: {
      arity: [3, 3],
      run([test, yes, no]) {
        for (let at = 0; at < test.length; at++) if (test[at] === test[at]) test[at] = test[at] ? yes[at] : no[at]
      },
    },
  } satisfies Record<string, Pointwise>),
)
