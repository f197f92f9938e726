import { describe, expect, it } from 'vitest'
import { inspectFile } from '@main/formats/input-file'
import { decodeText } from '@main/system/text-encoding'
import { forEachLine, looksLikeText } from '@main/formats/text-file'
import { Job } from '@main/system/job'
import { tempFile } from '../../support/clean-up'

async function linesOf(content: string | Uint8Array, limit?: number) {
  const found: string[] = []
  await forEachLine(await inspectFile(tempFile('log.txt', content)), new Job(), (line) => found.push(line), limit)
  return found
}

describe('text files', () => {
  const text = 'time,ecg [µV]\n0,1\n'
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['a Windows code page', Buffer.from(text, 'latin1')],
  ])('decodes %s', (_, bytes) => expect(decodeText(bytes)).toBe(text))

  it('reads the letters that Windows added to Latin-1', () => expect(decodeText(Buffer.of(0x80, 0x31))).toBe('€1'))

  it('stays with UTF-8 when a line of noise comes first', () => {
    expect(decodeText(Buffer.concat([Buffer.of(0xf8, 0x80, 10), Buffer.from(text)]))).toContain('µV')
  })

  it('does not take binary data that starts like UTF-16 for text', () => {
    expect(looksLikeText(Uint8Array.from({ length: 200 }, (_, at) => [0xff, 0xfe][at] ?? 0x41 + (at % 50)))).toBe(false)
  })

  it('ends lines at LF, CR LF or CR, also where a CR LF straddles two pieces', async () => {
    const long = 'x'.repeat(256 * 1024 - 1)
    expect(await linesOf(`${long}\r\na\rb\n\nc`)).toEqual([long, 'a', 'b', '', 'c'])
  })

  it('refuses an overlong line by its number', () =>
    expect(linesOf('ab\nabcdef\n', 5)).rejects.toThrow(/line 2.*limit of 5/))
})
