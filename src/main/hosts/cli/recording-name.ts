import { extname } from 'node:path'
import { allExporters } from '../../formats/export-file'
import { warn } from './output'

/** Parses `--out` of a command that records. Any name is taken, but one such as `run.csv` promises another format. */
export function recordingName(path: string): string {
  const ending = extname(path).toLowerCase()
  if (ending !== '.mcap' && allExporters.some(({ extension }) => extension === ending))
    warn(`${path} will hold a recording (MCAP), whatever its name. "vitalbench export" makes a ${ending} file from it.`)
  return path
}
