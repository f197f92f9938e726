import { formatError } from '@shared/util/format'
import { expect, it } from 'vitest'

it.each([
  [0.91, 0, '± 1'],
  [0.5, 0, '± 1'],
  [1.02, 0, '± 1'],
  [1.3, 0, '± 2'],
  [0.1 + 0.2, 1, '± 0.3'],
  [0.004, 2, '± 0.01'],
  [6, 1, '± 6.0'],
  [123.4, 0, '± 123'],
])('an error of %d beside a value with %d decimals is %s', (error, decimals, text) =>
  expect(formatError(error, decimals)).toBe(text),
)
