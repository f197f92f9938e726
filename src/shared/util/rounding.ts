// Finer than a 32-bit converter resolves.
const ROUNDING_SHARE = 1e-10

/** Whether a difference between values of this size can only be the arithmetic's. */
export const isRounding = (difference: number, size: number): boolean =>
  Math.abs(difference) < ROUNDING_SHARE * Math.abs(size)
