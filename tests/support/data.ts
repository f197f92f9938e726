import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'

/** Public recordings, which may not be redistributed and so are not part of the project. */
export const dataFolder = resolve(process.env.VITALBENCH_DATA ?? '../shared/data')
export const hasData = existsSync(dataFolder)
export const dataPath = (...parts: string[]) => join(dataFolder, ...parts)
export const fixturePath = (...parts: string[]) => resolve('tests/fixtures', ...parts)
