import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { importFile } from '@main/formats/import-file'
import { later, tempFolder } from '../../support/clean-up'
import { markersOf } from './support'

/** Files large enough to be cached. */
function cached(files: Record<string, string | Buffer>) {
  const [folder, cacheFolder] = [tempFolder(), tempFolder()]
  const write = (name: string, content: string | Buffer) => writeFileSync(join(folder, name), content)
  for (const [name, content] of Object.entries(files)) write(name, content)
  async function open(name: string) {
    const session = await importFile(join(folder, name), {}, { cacheFolder })
    later(() => session.close())
    expect(readdirSync(cacheFolder).some((entry) => entry.endsWith('.json'))).toBe(true)
    return session
  }
  return { write, open }
}

it.each(['r.hea', 'r.dat'])('the cache follows a changed header and a changed signal file, from %s', async (name) => {
  const { write, open } = cached({ 'r.hea': 'r 1 250\nr.dat 32 1/mV\n', 'r.dat': Buffer.alloc(9_000_000) })
  expect((await open(name)).channels[0].sampleRate).toBe(250)
  write('r.hea', 'r 1 500\nr.dat 32 1/mV\n')
  expect((await open(name)).channels[0].sampleRate).toBe(500)
  write('r.dat', Buffer.alloc(9_000_000).fill(7, 0, 1))
  expect((await open(name)).channels[0].read(0, 1)[0]).toBe(7)
})

it('the cache follows a table’s marker file', async () => {
  const rows = Array.from({ length: 9000 }, (_, at) => `${at},5${' '.repeat(1000)}\n`)
  const { write, open } = cached({ 't.csv': `time_s,a\n${rows.join('')}` })
  expect(markersOf(await open('t.csv'))).toEqual([])
  write('t.markers.csv', 'time_s,kind,channel,label,duration_s\n2,marker,,here,\n')
  expect(markersOf(await open('t.csv'))).toEqual([[2, 'here', undefined]])
})
