import { spawn, spawnSync } from 'node:child_process'
import { existsSync, statSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

// On Windows npm and npx are batch files, which need a shell.
const optionsFor = (command) => ({
  cwd: root,
  stdio: 'inherit',
  shell: process.platform === 'win32' && /^np[mx]$/.test(command),
})

export const succeeds = (command, args, options = {}) =>
  spawnSync(command, args, { ...optionsFor(command), ...options }).status === 0

/** As `succeeds`, without waiting. */
export const start = (command, args) =>
  new Promise((resolve) => spawn(command, args, optionsFor(command)).on('close', (code) => resolve(code === 0)))

export function run(command, args, options) {
  if (!succeeds(command, args, options)) process.exit(1)
}

/** Installs the npm packages, unless those of this lock file are there already. */
export function installPackages() {
  const [major, minor] = process.versions.node.split('.').map(Number)
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Vitalbench needs Node 20.19 or later, and this is ${process.versions.node}.`)
    process.exit(1)
  }
  const installed = `${root}node_modules/.package-lock.json`
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${root}package-lock.json`).mtimeMs) return
  // Every native module in use comes prebuilt, so no install script has to run.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error'], { stdio: ['ignore', 2, 2] })
}

export const build = () => run('npm', ['run', '--silent', 'build'], { stdio: ['ignore', 2, 2] })
