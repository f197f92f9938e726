import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const pending: (() => unknown)[] = []
const pendingForFile: (() => unknown)[] = []

/** Runs after the current test, latest first. A benchmark calls `cleanUp` itself. */
export const later = (action: () => unknown) => void pending.push(action)

/** Runs after the last test of the current file. */
export const afterFile = (action: () => unknown) => void pendingForFile.push(action)

export const cleanUp = () => runAll(pending)
export const cleanUpFile = () => runAll(pendingForFile)

async function runAll(actions: (() => unknown)[]) {
  const failures: unknown[] = []
  for (const action of actions.splice(0).reverse())
    await Promise.resolve()
      .then(action)
      .catch((error) => failures.push(error))
  if (failures.length > 0) throw failures[0]
}

export function tempFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'vitalbench-test-')))
  later(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export function tempFile(name: string, content: string | Uint8Array): string {
  const path = join(tempFolder(), name)
  writeFileSync(path, content)
  return path
}
