import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { formatBytes } from '@shared/util/format'
import type { Obstacle } from '../../../system/electron-runtime'
import { say } from '../output'
import type { DownloadReport } from './download-process'

const USUAL_BYTES = 120e6
// After the first few seconds, the download speed decides whether to wait for the window.
const JUDGE_AFTER_SECONDS = 12
const WORTH_WAITING_SECONDS = 90
const PROGRESS_SECONDS = 3

const CURE =
  'Behind a proxy, set HTTPS_PROXY, and NODE_EXTRA_CA_CERTS if it has its own certificate; to use a mirror, set ELECTRON_MIRROR.'

/** For each cause of failure: its pattern, its message and its remedy. */
const FAILURES: readonly (readonly [RegExp, string, string])[] = [
  [/\b407\b/, 'the proxy refused the login, 407', 'Put the login in HTTPS_PROXY, as http://USER:PASSWORD@HOST:PORT.'],
  [/terminated|ECONNRESET|other side closed/, 'it was cut off', 'The next start tries the download again.'],
  [/checksum/i, 'it arrived damaged', 'The next start tries the download again.'],
  [/certificate/i, 'the certificate is not trusted', 'If a proxy has its own, name its file in NODE_EXTRA_CA_CERTS.'],
  [/SSL routines/, 'no secure connection could be made', CURE],
]

function downloadFailure(reason: string): Obstacle {
  const mirror = process.env.ELECTRON_MIRROR
  const usual = mirror ? `Check ELECTRON_MIRROR (${mirror}); behind a proxy, set HTTPS_PROXY.` : CURE
  const [, cause = reason.split('\n')[0], cure = usual] = FAILURES.find(([pattern]) => pattern.test(reason)) ?? []
  return { cause: `The Electron runtime could not be downloaded (${cause}).`, cure }
}

const TOO_SLOW: Obstacle = {
  cause: 'The download of the Electron runtime is slow or blocked.',
  cure: `The download goes on while Vitalbench runs, and the next start opens the window. ${CURE}`,
}

/** Electron's installer uses a proxy only when told to, and does not know npm's. */
function withProxy(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const names = ['https_proxy', 'HTTPS_PROXY', 'http_proxy', 'HTTP_PROXY', 'npm_config_https_proxy', 'npm_config_proxy']
  const given = names.map((name) => env[name]).find(Boolean)
  if (!given) return env
  const proxy = given.includes('://') ? given : `http://${given}`
  return { ...env, ELECTRON_GET_USE_PROXY: '1', https_proxy: proxy, http_proxy: proxy }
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
      const failed = downloadFailure(reason)
      if (awaited) settle(code === 0 ? null : failed)
      else if (code === 0) say('The Electron runtime has arrived. The next start opens the window.')
      else if (!signal) say(`${failed.cause} ${failed.cure}`)
    })
  })
  return { outcome, stop: () => child.kill() }
}
