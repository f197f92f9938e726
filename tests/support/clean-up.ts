import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const pending: (() => unknown)[] = []

/** Runs after the current test, latest first. A benchmark calls `cleanUp` itself. */
export const later = (action: () => unknown) => void pending.push(action)

export async function cleanUp() {
  const failures: unknown[] = []
  for (const action of pending.splice(0).reverse())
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
