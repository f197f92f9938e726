import { existsSync, linkSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { lockHolder, takeLock } from '@main/system/file-lock'
import { isSameFile } from '@main/system/move-file'
import { writeAtomically, writeStreamed } from '@main/system/write-file'
import { tempFile, tempFolder } from '../../support/clean-up'
import { startProcess } from '../../support/cli'

const scanner = vi.hoisted(() => ({ holds: (_to: string): boolean => false }))
const refuse = vi.hoisted(() => (to: string) => {
  if (scanner.holds(to)) throw Object.assign(new Error('EBUSY'), { code: 'EBUSY' })
})
vi.mock('node:fs', async (original) => {
  const fs = await original()
  return { ...fs, renameSync: (from, to) => refuse(to) ?? fs.renameSync(from, to) }
})
vi.mock('node:fs/promises', async (original) => {
  const fs = await original()
  return { ...fs, rename: async (from, to) => refuse(to) ?? fs.rename(from, to) }
})
vi.mock('node:timers/promises', async (original) => ({ ...(await original()), setTimeout: async () => {} }))

describe('a finished file', () => {
  it('gets its name once a virus scanner lets go', async () => {
    const path = tempFile('out.csv', 'old')
    let refusals = 3
    scanner.holds = () => refusals-- > 0
    await writeStreamed(path, (write) => write('streamed'))
    expect(readFileSync(path, 'utf8')).toBe('streamed')
    refusals = 3
    writeAtomically(path, 'whole')
    expect([readFileSync(path, 'utf8'), readdirSync(dirname(path))]).toEqual(['whole', ['out.csv']])
  })

  it('is kept under another name while a spreadsheet has the old one open', async () => {
    const path = tempFile('out.csv', 'old')
    scanner.holds = (to) => to === path
    await expect(writeStreamed(path, (write) => write('new'))).rejects.toThrow(/has it open.*kept as .*out-2\.csv/)
    expect(readFileSync(join(dirname(path), 'out-2.csv'), 'utf8')).toBe('new')
  })
})

it('knows one file under two names', () => {
  const [path, other] = [tempFile('a.csv', ''), tempFile('a.csv', '')]
  linkSync(path, `${path}.link`)
  expect([`${path}.link`, other, `${path}.missing`].map((name) => isSameFile(path, name))).toEqual([true, false, false])
})

describe('a lock', () => {
  const inUse = (pid) => new Error(`held by ${pid}`)
  const lockOf = (content: string, ageSeconds = 0) => {
    const path = tempFile('.lock', content)
    utimesSync(path, new Date(), new Date(Date.now() - 1000 * ageSeconds))
    return path
  }

  it('is held until it is released', () => {
    const path = join(tempFolder(), '.lock')
    const release = takeLock(path, inUse)
    expect(() => takeLock(path, inUse)).toThrow(`held by ${process.pid}`)
    release()
    expect(existsSync(path)).toBe(false)
  })

  it('is stale when its number belongs to some other process now, or it is damaged', () => {
    const living = process.ppid
    const stale = [
      lockOf(`${living} 1`, 3600),
      lockOf(`${living} 1`, -3600),
      lockOf(`${living} 1`, 4.5),
      lockOf(`${process.pid} 1`),
      lockOf(''),
      lockOf('\0\0\0'),
      ...(process.platform === 'linux' ? [lockOf(`${living} 1 12345678901 7`)] : []),
    ]
    for (const path of stale) takeLock(path, inUse)()
    expect(stale.filter((path) => existsSync(path))).toEqual([])
  })

  it('is honoured while its holder refreshes it, where a start time is not to be had', async () => {
    const path = lockOf('')
    const script = `setInterval(() => console.log(fs.utimesSync(process.argv[1], new Date(), new Date())), 300)`
    const holder = startProcess(process.execPath, ['-e', script, path])
    writeFileSync(path, `${holder.child.pid} 1`)
    await new Promise((resolve) => holder.child.stdout.once('data', resolve))
    expect(lockHolder(path)).toBe(holder.child.pid)
  })

  it('is not removed by a holder from which it was taken', () => {
    const path = join(tempFolder(), '.lock')
    const release = takeLock(path, inUse)
    writeFileSync(path, 'another')
    release()
    expect(readFileSync(path, 'utf8')).toBe('another')
  })
})
