export const DS1822_RANGE = [-55, 125] as const
const STEPS_PER_DEGREE = 16

/** Sketches print the word signed or unsigned. NaN for a number that is neither. */
export function celsiusOf(word: number): number {
  const isWord = Number.isInteger(word) && word >= -0x8000 && word <= 0xffff
  return isWord ? ((word << 16) >> 16) / STEPS_PER_DEGREE : NaN
}

export const wordOf = (celsius: number): number => Math.round(celsius * STEPS_PER_DEGREE) & 0xffff
