import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

export const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

const { version } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8')) as { version: string }

/** What the build, the tests and the benchmarks have in common. */
export const common = {
  resolve: { alias: { '@shared': fromRoot('src/shared'), '@main': fromRoot('src/main') } },
  define: { VERSION: JSON.stringify(version), BUILD_ID: JSON.stringify(`${version}+${Date.now()}`) },
}
