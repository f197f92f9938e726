import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { later } from './clean-up'
import { until } from './wait'

export const CLI = resolve('bin/vitalbench.js')

export function startProcess(command: string, args: string[], env = {}, cwd?: string) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, cwd })
  const output = { stdout: '', stderr: '' }
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
  let ended = false
  const exited = once(child, 'close').then(([code]) => {
    ended = true
    return { code: code as number | null, ...output }
  })
  const stop = (signal: NodeJS.Signals = 'SIGINT') => {
    child.kill(signal)
    return exited
  }
  later(() => stop('SIGKILL'))
  /** Waits until either stream has printed this. */
  const printed = (pattern: RegExp) =>
    until(() => {
      const found = pattern.test(output.stdout + output.stderr)
      if (ended && !found) throw new Error(`Ended without printing ${pattern}: ${output.stderr}`)
      return found
    }, String(pattern))
  return { child, output, exited, stop, printed }
}

/** Starts the built command line. */
export const startCli = (args: string[], env = {}, cwd?: string) =>
  startProcess(process.execPath, [CLI, ...args], env, cwd)

export const runCli = (...args: string[]) => startCli(args).exited

export async function cliJson(...args: string[]) {
  const { code, stdout, stderr } = await runCli(...args, '--json')
  if (code !== 0) throw new Error(`Exit ${code}: ${stderr}`)
  return args[0] === 'decode'
    ? stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line))
    : JSON.parse(stdout)
}
