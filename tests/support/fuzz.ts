import fc from 'fast-check'
import { UserError } from '@shared/util/errors'
import { damaged, toBytes } from './decode'

/**
 * Damaged copies of an input are refused with a message, or give a result that passes `check`.
 * The intact input must be read, so a reader that refuses everything fails.
 */
export async function expectReadOrRefused<Result>(
  intact: string | Uint8Array,
  read: (bytes: Uint8Array) => Result | Promise<Result>,
  check: (result: Result, isIntact: boolean) => unknown,
) {
  await check(await read(toBytes(intact)), true)
  await fc.assert(
    fc.asyncProperty(damaged(intact), async (bytes) => {
      let result: Result
      try {
        result = await read(bytes)
      } catch (error) {
        if (error instanceof UserError) return
        throw error
      }
      await check(result, false)
    }),
  )
}
