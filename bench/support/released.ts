import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'

/** The first release, which is the baseline of several benchmarks. */
export const RELEASED_COMMIT = 'ee6bebe'

/** The command line of the first release. It is built once from the git history, with today's packages. */
export function releasedProgram(): string {
  const folder = resolve('out', RELEASED_COMMIT)
  if (!existsSync(join(folder, 'out/renderer/index.html'))) {
    mkdirSync(folder, { recursive: true })
    const archive = execFileSync('git', ['archive', RELEASED_COMMIT], { maxBuffer: 2 ** 28 })
    execFileSync('tar', ['-x'], { cwd: folder, input: archive })
    const builder = resolve('node_modules/electron-vite/bin/electron-vite.js')
    execFileSync(process.execPath, [builder, 'build', '--logLevel', 'error'], { cwd: folder, stdio: ['ignore', 2, 2] })
  }
  return join(folder, 'bin/vitalbench.js')
}
