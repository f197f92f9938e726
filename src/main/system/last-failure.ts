import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Obstacle } from './electron-runtime'

// Only starting Electron shows whether it starts, so the last failure is kept for `doctor`.
const pathIn = (dataFolder: string): string => join(dataFolder, 'electron-failure.txt')

export function keepLastFailure(dataFolder: string, failure: Obstacle | null): void {
  if (failure) writeFileSync(pathIn(dataFolder), `${failure.cause}\n${failure.cure}\n`)
  else rmSync(pathIn(dataFolder), { force: true })
}

export function lastFailure(dataFolder: string): Obstacle | null {
  const [cause, cure] = existsSync(pathIn(dataFolder)) ? readFileSync(pathIn(dataFolder), 'utf8').split('\n') : []
  return cause && cure ? { cause, cure } : null
}
