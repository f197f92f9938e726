import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Command } from 'commander'
import { openReplay } from '../../workbench/files/open-replay'
import { Workbench } from '../../workbench/workbench'
import { findElectron, hasScreen } from '../electron-runtime'
import { startWebHost } from '../web/web-host'
import { type InputFlags, openOptionsFrom } from './input'
import { print, say, untilInterrupted } from './output'

export interface ServeFlags extends InputFlags {
  readonly httpPort?: number
  readonly dataDir: string
}

export async function serveWorkbench(file: string | undefined, flags: ServeFlags): Promise<void> {
  const bench = new Workbench(flags.dataDir)
  const { interrupted, release } = untilInterrupted()
  try {
    if (file !== undefined) await openReplay(bench, bench.folder.grant('read', file), openOptionsFrom(flags))
    const host = await startWebHost(bench, flags.httpPort)
    await print(host.url)
    await interrupted
    await host.close()
  } finally {
    await bench.close()
    release()
  }
}

export async function openDesktop(program: Command, file: string | undefined, flags: ServeFlags): Promise<void> {
  if (file !== undefined && /^[\w-]+$/.test(file) && !existsSync(file))
    program.error(`error: "${file}" is neither a command nor a file`)
  const electron = findElectron()
  if (!electron || !hasScreen()) {
    say(
      `${electron ? 'There is no display for Electron' : 'The Electron runtime is not available'}, so the workbench is served to a browser at this URL:`,
    )
    return serveWorkbench(file, flags)
  }
  const application = fileURLToPath(new URL(/* @vite-ignore */ '../..', import.meta.url))
  const opening = file === undefined ? [] : [`--open-options=${JSON.stringify(openOptionsFrom(flags))}`, resolve(file)]
  const child = spawn(electron, [application, `--data-dir=${resolve(flags.dataDir)}`, ...opening], { stdio: 'inherit' })
  const [code] = (await once(child, 'exit')) as [number | null]
  process.exitCode = code === 0 ? 0 : 1
}
