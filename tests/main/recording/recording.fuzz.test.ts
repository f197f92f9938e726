import { readFileSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { importFile } from '@main/formats/import-file'
import { UserError } from '@shared/util/errors'
import { tempFile } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { damaged } from '../../support/decode'

it('opens a damaged recording or refuses it with a reason', async () => {
  const path = tempFile('fuzz.mcap', '')
  await fc.assert(
    fc.asyncProperty(damaged(readFileSync(fixturePath('recording-v1.mcap'))), async (bytes) => {
      writeFileSync(path, bytes)
      const outcome = await importFile(path).catch((error) => error)
      if (outcome instanceof Error) return void expect(outcome).toBeInstanceOf(UserError)
      expect(outcome.channels.every(({ length }) => length < bytes.length)).toBe(true)
      outcome.close()
    }),
  )
})
