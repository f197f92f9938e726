import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { expect, it } from 'vitest'
import { tempFile } from '../../support/clean-up'
import { readAll } from '../../support/decode'

const bytes = (text: string) => Buffer.from(text + '\x01\0\x02\xfe'.repeat(40), 'latin1')
const zip = (name: string, text = '1,2') => zipSync({ [name]: Buffer.from(text) }, { level: 0 })

it.each([
  ['a.xls', bytes('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), /Excel 97-2003.*\.xlsx or CSV/],
  ['a.xlsx', bytes('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), /password/],
  ['a.xlsb', zip('xl/workbook.bin'), /xlsb/],
  ['a', zip('mimetype', 'application/vnd.oasis.opendocument.spreadsheet'), /OpenDocument/],
  ['a.sal', zip('meta.json'), /Saleae Logic 2.*export/],
  ['a.zip', zip('a.csv'), /zip archive.*Unpack/],
  ['a.csv.gz', gzipSync('1\n2\n'), /gzip/],
  ['a.mat', bytes('MATLAB 5.0 MAT-file, Platform: PCWIN64'), /MATLAB/],
  ['a.h5', bytes('\x89HDF\r\n\x1a\n'), /HDF5/],
  ['a.dat', bytes('TDSm\x0e\0\0\0\x69\x12\0\0'), /TDMS/],
  ['a.acq', bytes('\0\0\0\0\0\x54'), /AcqKnowledge/],
  ['a.csv', '%PDF-1.7\n1 0 obj\n2 0 obj\n3 0 obj\n', /PDF/],
  ['a.csv', '\n<!DOCTYPE html>\n<td>1</td>\n', /web page/],
  ['a.png', bytes('\x89PNG\r\n\x1a\n'), /PNG/],
  ['a.jpg', bytes('\xff\xd8\xff\xe0\0\x10JFIF'), /JPEG/],
  ['a.dcm', bytes(`${'\0'.repeat(128)}DICM`), /DICOM/],
  ['a.pcapng', bytes('\n\r\r\n\x1c\0\0\0\x4d\x3c\x2b\x1a'), /pcap/],
  ['btsnoop_hci.log', bytes('btsnoop\0'), /btsnoop/],
])('%s is named, with what to do instead (%#)', async (name, content, message) => {
  await expect(readAll(tempFile(name, content))).rejects.toThrow(message)
})

it('a signature holds against a named device, and an extension does not', async () => {
  await expect(readAll(tempFile('a.sal', zip('meta.json')), { device: 'eeprom' })).rejects.toThrow(/Saleae/)
  expect((await readAll(tempFile('a.acq', bytes('')), { device: 'stm32-ecg' })).session.format).toBe('bytes')
})

it('text is read whatever its extension claims', async () => {
  for (const name of ['a.xls', 'a.mat'])
    expect((await readAll(tempFile(name, 'a\n5\n9\n'))).values).toEqual({ a: [5, 9] })
})
