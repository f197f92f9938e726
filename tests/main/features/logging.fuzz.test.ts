import { readFileSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Job } from '@main/system/job'
import { LogFile } from '@main/features/logging/log-file'
import { UserError } from '@shared/util/errors'
import { tempFile } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { damaged } from '../../support/decode'

it('refuses a damaged log clearly, or adds to it without losing a reading', async () => {
  const path = tempFile('log.jsonl', '')
  const row = { number: 4, seconds: 9, timeMs: 1, cells: [{ value: 1 }] }
  await fc.assert(
    fc.asyncProperty(damaged(readFileSync(fixturePath('log-v1.jsonl'))), async (bytes) => {
      writeFileSync(path, bytes)
      const log = await LogFile.open(path, new Job()).catch((error) => error)
      if (!(log instanceof LogFile)) return void expect(log).toBeInstanceOf(UserError)
      const before = await log.read(0, 10)
      await log.append(row)
      expect(await (await LogFile.open(path, new Job())).read(0, 10)).toEqual([...before, row])
    }),
  )
})
