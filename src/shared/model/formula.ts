export const MAX_FORMULA_LENGTH = 1000
/** A stored formula names channels by their ids, which can be longer than what was typed. */
export const MAX_STORED_FORMULA_LENGTH = 8000

const BARE_NAME = /^[\p{L}_][\p{L}\d_]*$/u

/** A channel's name as a formula needs it: bare, or in quotes. */
export const nameInFormula = (name: string): string =>
  BARE_NAME.test(name) && name !== 'pi' ? name : `"${name.replace(/["\\]/g, '\\$&')}"`
