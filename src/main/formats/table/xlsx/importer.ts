import { WORKBOOK_FORMAT } from '@shared/api/table'
import { UserError } from '@shared/util/errors'
import { markerPath } from '../../csv/marker-file'
import { type Importer, Match } from '../../format'
import { existingFiles } from '../../input-file'
import { readTable } from '../read-table'
import { guessSheet } from './sheet-table'
import { isWorkbook } from './workbook'

export default {
  id: WORKBOOK_FORMAT,
  detect: (file) => (isWorkbook(file) ? Match.certain : Match.none),
  companions: (file) => existingFiles([markerPath(file.path)]),
  async read(workbook, session, options, job) {
    if (options.device !== undefined)
      throw new UserError(`${workbook.name} is a workbook, and holds no device's bytes. Open it with no device.`)
    const { file, table } = await guessSheet(workbook, options.format)
    await readTable(file, table, session, options.rate, job)
  },
} satisfies Importer
