import { importFile } from '@main/formats/import-file'
import { expect, it } from 'vitest'
import { later, tempFile } from '../../../support/clean-up'

it('reads a log that was made with gain code 7 at its rate, and warns', async () => {
  const log = tempFile('log.txt', [0, 1, 2].map((counter) => `${'900000'.repeat(6)}000${counter}\n`).join(''))
  const session = await importFile(log, { device: 'wier', settings: { config: 0x9d } })
  later(() => session.close())
  expect(session.channels[0]).toMatchObject({ sampleRate: 250, length: 9 })
  expect([...session.warnings].join()).toMatch(/gain 6 is assumed/)
})
