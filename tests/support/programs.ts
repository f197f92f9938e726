import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { tempFolder } from './clean-up'

/** Shell scripts in place of programs, in a folder that comes first on `PATH`. Each may write to `$NOTES`. */
export function standIns(scripts: Record<string, string>) {
  const folder = tempFolder()
  const notes = join(folder, 'notes')
  for (const [name, script] of Object.entries(scripts)) {
    writeFileSync(join(folder, name), `#!/bin/sh\nNOTES='${notes}'\n${script}\n`)
    chmodSync(join(folder, name), 0o755)
  }
  return {
    folder,
    PATH: `${folder}${delimiter}${process.env.PATH}`,
    notes: () => (existsSync(notes) ? readFileSync(notes, 'utf8') : ''),
  }
}
