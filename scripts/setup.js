import { spawn, spawnSync } from 'node:child_process'
import { existsSync, readdirSync, statSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))

// Every native module in use comes prebuilt, so no install script has to run.
const INSTALL_FLAGS = ['--include=dev', '--include=optional', '--ignore-scripts', '--loglevel=error']
const CANNOT_INSTALL =
  'The packages could not be installed. Check the network and the free space; behind a proxy, run "npm config set https-proxy URL". Then try again.'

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
  // What Vite needs.
  if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
    console.error(
      `Building Vitalbench needs Node 22.12 or later, or 20.19, and this is ${process.versions.node}. Install it from nodejs.org.`,
    )
    process.exit(1)
  }
  const installed = `${root}node_modules/.package-lock.json`
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${root}package-lock.json`).mtimeMs) return
  step(
    'Installing the packages. This happens once, and takes a minute or so.',
    ['ci', ...INSTALL_FLAGS],
    CANNOT_INSTALL,
  )
}

/** npm drops an optional package whose install script finds no compiler, although none of these needs its script. */
export function restoreDroppedPackages() {
  const wanted = ['@abandonware/noble', '@stoprocent/noble', '@stoprocent/bleno']
  if (wanted.every((name) => existsSync(`${root}node_modules/${name}/package.json`))) return
  step(
    'Installing the Bluetooth packages without their install scripts.',
    ['install', '--no-save', ...INSTALL_FLAGS],
    CANNOT_INSTALL,
  )
}

export const build = () =>
  step(
    'Building.',
    ['run', '--silent', 'build'],
    'The build failed. Delete the folders node_modules and out, and try again.',
  )

/** A build empties `out`, which a running workbench serves its window from. */
export function buildIfOutdated() {
  const changedAt = (path) => statSync(`${root}${path}`, { throwIfNoEntry: false })?.mtimeMs ?? 0
  const sources = readdirSync(`${root}src`, { recursive: true }).map((path) => `src/${path}`)
  const inputs = [...sources, 'package.json', 'package-lock.json', 'electron.vite.config.ts', 'vite.shared.ts']
  const builtAt = Math.min(...['out/main/cli.js', 'out/preload/index.cjs', 'out/renderer/index.html'].map(changedAt))
  if (inputs.some((path) => changedAt(path) > builtAt)) build()
}

function step(doing, npmArguments, onFailure) {
  console.error(doing)
  if (succeeds('npm', npmArguments, { stdio: ['ignore', 2, 2] })) return
  console.error(onFailure)
  process.exit(1)
}
