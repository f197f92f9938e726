import { zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { inspectFile } from '@main/formats/input-file'
import { isWorkbook, workbookText } from '@main/formats/table/xlsx/workbook'
import { tempFile } from '../../../support/clean-up'
import { workbookBytes } from '../../../support/workbook'
import { range, wave } from '../support'

const saved = (sheets, dimension?: string) => tempFile('book.xlsx', workbookBytes(sheets, dimension))

describe('a workbook', () => {
  it('is known by its content, whatever its name', async () => {
    const known = async (name: string, bytes) => isWorkbook(await inspectFile(tempFile(name, bytes)))
    expect(await known('book.csv', workbookBytes({ a: [[1]] }))).toBe(true)
    expect(await known('book.xlsx', 'a,b\n1,2\n')).toBe(false)
    expect(await known('other.zip', zipSync({ 'a.txt': new Uint8Array(3) }))).toBe(false)
  })

  it('gives a line for each row, with tabs, points and wall-clock times', async () => {
    const rows = [
      ['when', 'two\nlines', 'day', 'time'],
      [],
      [{ days: 45356.5 }, -1.25, { days: 45356 }, { days: 1.25 }],
      [null, 1e-7],
    ]
    expect(await workbookText(saved({ Data: rows, Sheet2: [], Chart: null }))).toMatchObject({
      text: 'when\ttwo lines\tday\ttime\n\t\t\t\n2024-03-05 12:00:00.000\t-1.25\t2024-03-05\t30:00:00.000\n\t1e-7\t\t\n',
      warnings: [],
    })
  })

  it('passes over a cover sheet, says which was read, and takes a name or a number', async () => {
    const path = saved({
      Cover: [['Serial', 7]],
      'Run 1': range(30, (at) => [wave(at)]),
      'Run 2': range(40, () => [2]),
    })
    expect((await workbookText(path)).warnings).toEqual([expect.stringMatching(/"Run 1" was read.*"Cover", "Run 2"/)])
    for (const sheet of ['run 2', '3'])
      expect(await workbookText(path, sheet)).toMatchObject({ text: '2\n'.repeat(40), warnings: [] })
    await expect(workbookText(path, 'Run 3')).rejects.toThrow(/no sheet "Run 3".*"Cover", "Run 1", "Run 2"/)
  })

  it('is refused by its cause when empty, cut short or too large', async () => {
    await expect(workbookText(saved({ a: [] }))).rejects.toThrow(/no sheet with anything/)
    await expect(workbookText(tempFile('b.xlsx', workbookBytes({ a: [[1]] }).slice(0, 600)))).rejects.toThrow(
      /cut short/,
    )
    await expect(workbookText(saved({ a: [[1]] }, 'A1:XFD90000'))).rejects.toThrow(/limit is 20,000,000 cells/)
    const large = Buffer.from(workbookBytes({ a: [[1]] }))
    large.writeUInt32LE(150_000_000, large.indexOf('PK\x01\x02') + 24)
    await expect(workbookText(tempFile('c.xlsx', large))).rejects.toThrow(/limit is 100 MB/)
  })
})
