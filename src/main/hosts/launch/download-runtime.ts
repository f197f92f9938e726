import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { formatBytes } from '@shared/util/format'
import type { Obstacle } from '../../system/electron-runtime'
import { say } from '../cli/output'
import type { DownloadReport } from './download-process'

const USUAL_BYTES = 120e6
// After the first few seconds, the pace tells whether the window is worth waiting for.
const JUDGE_AFTER_SECONDS = 12
const WORTH_WAITING_SECONDS = 90
const PROGRESS_SECONDS = 3

const CURE =
  'Behind a proxy, set HTTPS_PROXY, and NODE_EXTRA_CA_CERTS if it has its own certificate; to use a mirror, set ELECTRON_MIRROR.'

const TOO_SLOW: Obstacle = {
  cause: 'The download of the Electron runtime is slow or blocked.',
  cure: `It goes on while Vitalbench runs, and the next start opens the window. ${CURE}`,
}

/** Electron's installer uses a proxy only when told to, and does not know npm's. */
function withProxy(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const own = env.https_proxy || env.HTTPS_PROXY || env.http_proxy || env.HTTP_PROXY
  const npms = env.npm_config_https_proxy || env.npm_config_proxy
  if (!own && !npms) return env
  return { ...env, ELECTRON_GET_USE_PROXY: '1', ...(own ? {} : { https_proxy: npms, http_proxy: npms }) }
}

export interface Download {
  /** Null once the runtime is on disk; else why the workbench should not wait for it. */
  readonly outcome: Promise<Obstacle | null>
  stop(): void
}

/** Fetches Electron's runtime into its package, and says how far it has got. */
export function downloadRuntime(electronPackage: string): Download {
  say('Downloading the Electron runtime for the window. This happens once.')
  const script = fileURLToPath(new URL(/* @vite-ignore */ './download-process.js', import.meta.url))
  const child = spawn(process.execPath, ['--no-warnings', script, join(electronPackage, 'install.js')], {
    env: { ...withProxy(process.env), ELECTRON_GET_NO_PROGRESS: '1' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  })
  let [received, total, failure, errors] = [0, USUAL_BYTES, '', '']
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (errors += text))
  child.on('message', (report: DownloadReport) => {
    if ('failure' in report) failure = report.failure
    else [received, total] = [report.received, report.total || USUAL_BYTES]
  })

  const outcome = new Promise<Obstacle | null>((resolve) => {
    let [seconds, awaited] = [0, true]
    const settle = (obstacle: Obstacle | null): void => {
      clearInterval(timer)
      awaited = false
      resolve(obstacle)
    }
    const timer = setInterval(() => {
      seconds += PROGRESS_SECONDS
      say(received > 0 ? `  ${formatBytes(received)} of ${formatBytes(total)}` : '  Waiting for the server')
      if (seconds >= JUDGE_AFTER_SECONDS && (seconds * total) / received > WORTH_WAITING_SECONDS) settle(TOO_SLOW)
    }, 1000 * PROGRESS_SECONDS)
    child.on('error', (error) => (failure = error.message))
    child.on('close', (code, signal) => {
      const reason = failure || (/^\w*Error: (.*)/m.exec(errors)?.[1] ?? `exit code ${code}`)
      const failed = { cause: `The Electron runtime could not be downloaded (${reason}).`, cure: CURE }
      if (awaited) settle(code === 0 ? null : failed)
      else if (code === 0) say('The Electron runtime has arrived. The next start opens the window.')
      else if (!signal) say(`${failed.cause} ${failed.cure}`)
    })
  })
  return { outcome, stop: () => child.kill() }
}
