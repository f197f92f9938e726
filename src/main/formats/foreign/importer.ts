import type { OpenOptions } from '@shared/api/files'
import { UserError } from '@shared/util/errors'
import { type Importer, type InputFile, Match } from '../format'
import sigrok from '../sigrok/importer'
import { looksLikeText } from '../text-file'
import { headerBeside } from '../wfdb/record-files'
import { isWorkbook } from '../table/xlsx/workbook'
import { FOREIGN_FORMATS, type ForeignFormat } from './known-formats'

const SEARCHED_BYTES = 4096

function foreignFormat(file: InputFile, { device }: OpenOptions): ForeignFormat | undefined {
  const start = Buffer.from(file.head.subarray(0, SEARCHED_BYTES)).toString('latin1')
  const format = FOREIGN_FORMATS.find(
    ({ signature, extension }) =>
      (extension?.test(file.extension) ?? true) &&
      (signature ? signature.test(start) : device === undefined && file.size > 0 && !looksLikeText(file.head)),
  )
  // These formats are supported, although they are stored as a zip archive or a MATLAB file.
  return format && !isWorkbook(file) && sigrok.detect(file) !== Match.certain && !headerBeside(file)
    ? format
    : undefined
}

/** Imports nothing: it names the file's format, and says how to convert it to a supported one. */
export default {
  id: 'foreign',
  detect: (file, options) => (foreignFormat(file, options) ? Match.certain : Match.none),
  read(file, _session, options) {
    const format = foreignFormat(file, options)
    throw new UserError(`${file.name} is ${format?.title}, which Vitalbench does not read. ${format?.remedy}`)
  },
} satisfies Importer
