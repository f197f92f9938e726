import { readFileSync, statSync } from 'node:fs'
import { basename } from 'node:path'
import type { ApiFile } from '@shared/protocols/bgapi/silabs/api'
import { parseXapi } from '@shared/protocols/bgapi/silabs/xapi'
import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import { causeOf } from '../../system/file-errors'
import { decodeText } from '../../system/text-encoding'

// The SDK's files have some hundred kB, and a few MB with their descriptions.
const MAX_BYTES = 8_000_000

export function readApiFile(path: string): ApiFile {
  const name = basename(path)
  try {
    const status = statSync(path)
    if (!status.isFile()) throw new UserError('It is not a file. Choose sl_bt.xapi itself.')
    if (status.size > MAX_BYTES) throw new UserError(`It is larger than the limit of ${formatBytes(MAX_BYTES)}.`)
    return parseXapi(decodeText(readFileSync(path)), name)
  } catch (error) {
    if (error instanceof UserError) throw new UserError(`${name} cannot be used as an API file. ${error.message}`)
    throw new UserError(`Cannot read the API file ${path}: ${causeOf(error)}.`)
  }
}
