import { readFileSync, writeFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { Job } from '@main/system/job'
import { LogFile } from '@main/features/logging/log-file'
import { tempFile } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { expectReadOrRefused } from '../../support/fuzz'

it('refuses a damaged log clearly, or adds to it without losing a reading', async () => {
  const path = tempFile('log.jsonl', '')
  const row = { number: 4, seconds: 9, timeMs: 1, cells: [{ value: 1 }] }
  const open = (bytes: Uint8Array) => {
    writeFileSync(path, bytes)
    return LogFile.open(path, new Job())
  }
  await expectReadOrRefused(readFileSync(fixturePath('log-v1.jsonl')), open, async (log, isIntact) => {
    const before = await log.read(0, 10)
    if (isIntact) expect(before).toHaveLength(2)
    await log.append(row)
    expect(await (await LogFile.open(path, new Job())).read(0, 10)).toEqual([...before, row])
  })
})
