import { existsSync, lstatSync, statfsSync, statSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { LOW_DISK_BYTES } from '@shared/api/session'
import { formatBytes } from '@shared/util/format'
import { mayUse } from '../../system/file-errors'
import { typedCommand } from '../../system/invocation'
import { userOf } from '../../workbench/data-folder'
import { failed, ok, type Outcome, warning } from './outcome'

const ELSEWHERE = typedCommand('--data-dir FOLDER')

const nearestExisting = (path: string): string => (existsSync(path) ? path : nearestExisting(dirname(path)))

export function checkDataFolder(folder: string): Outcome {
  const existing = nearestExisting(folder)
  const missing = join(existing, relative(existing, folder).split(sep)[0])
  if (existing !== folder && statSync(existing).isDirectory() && lstatSync(missing, { throwIfNoEntry: false }))
    return failed({
      cause: `${missing} is a link that leads nowhere.`,
      cure: `Plug its disk in, or choose another: ${ELSEWHERE}`,
    })
  if (!statSync(existing).isDirectory())
    return failed({ cause: `${existing} is a file, not a folder.`, cure: `Choose another: ${ELSEWHERE}` })
  // A single start with sudo is enough to leave folders that belong to root.
  const parts = existing === folder ? ['', 'cache', 'recordings', 'exports', 'logs'] : ['']
  const refused = parts.map((part) => join(existing, part)).find((path) => existsSync(path) && !mayUse(path))
  if (refused) {
    const takeOver =
      existing === folder && process.platform !== 'win32' ? `Run sudo chown -R $USER "${folder}", or choose` : 'Choose'
    return failed({ cause: `You may not write to ${refused}.`, cure: `${takeOver} another folder: ${ELSEWHERE}` })
  }
  if (existing !== folder) return ok(`${folder} will be made at the first start.`)
  const holder = userOf(folder)
  const user = holder === null || holder === process.pid ? '' : `, and in use by process ${holder}`
  return ok(`${folder} is writable${user}.`)
}

export function checkFreeSpace(folder: string): Outcome {
  const { bavail, bsize } = statfsSync(nearestExisting(folder))
  const free = `${formatBytes(bavail * bsize)} free.`
  if (bavail * bsize >= LOW_DISK_BYTES) return ok(free)
  const cure = `Delete ${join(folder, 'cache')} while Vitalbench is closed, or use another disk: ${ELSEWHERE}`
  return (bavail * bsize < LOW_DISK_BYTES / 10 ? failed : warning)({ cause: `Only ${free}`, cure })
}
