import { readFileSync, writeFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { importFile } from '@main/formats/import-file'
import { tempFile } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { expectReadOrRefused } from '../../support/fuzz'

it('opens a damaged recording or refuses it with a reason', async () => {
  const path = tempFile('fuzz.mcap', '')
  const open = (bytes: Uint8Array) => {
    writeFileSync(path, bytes)
    return importFile(path)
  }
  const intact = readFileSync(fixturePath('recording-v1.mcap'))
  await expectReadOrRefused(intact, open, (session, isIntact) => {
    const lengths = session.channels.map(({ length }) => length)
    session.close()
    if (isIntact) expect(lengths).toEqual([4, 4])
    expect(lengths.filter((length) => length >= intact.length)).toEqual([])
  })
})
