import { type Importer, Match } from '../format'
import { inspectFile } from '../input-file'
import { filesOfRecord, headerBeside } from './record-files'

/** A record opens by its header, or by any of its files that has the same name. */
export default {
  id: 'wfdb',
  detect(file, options) {
    if (file.extension === '.hea') return Match.certain
    return options.device === undefined && headerBeside(file) ? Match.likely : Match.none
  },
  companions: (file) => filesOfRecord(headerBeside(file) ?? file.path),
  async read(file, session, _options, job) {
    const { readRecord } = await import('./read-record')
    await readRecord(await inspectFile(headerBeside(file) ?? file.path), session, job)
  },
} satisfies Importer
