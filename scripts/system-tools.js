import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { succeeds } from './setup.js'

const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path))
const ifPresent = (path) => (path && existsSync(path) ? path : undefined)

// Debian's modules belong to Debian's Python, which need not be the first on the PATH.
const pythonWith = (module) =>
  ['/usr/bin/python3', 'python3'].find(
    (python) => spawnSync(python, ['-c', `import importlib.util as u; assert u.find_spec('${module}')`]).status === 0,
  )

/** What tests need beyond npm: how to find each tool, and the Debian packages that bring it. */
const TOOLS = {
  chromium: {
    find: () => ifPresent(process.env.VITALBENCH_CHROMIUM) ?? onPath('chromium', 'chromium-browser', 'google-chrome'),
    packages: ['chromium', 'fonts-liberation', 'fonts-dejavu-core'],
  },
  socat: { find: () => onPath('socat'), packages: ['socat'] },
  gcc: { find: () => onPath('gcc'), packages: ['gcc', 'libc6-dev'] },
  avr: {
    find: () =>
      onPath('avr-g++') && ifPresent('/usr/lib/avr/include') && ifPresent('/usr/share/arduino/hardware/arduino/avr'),
    packages: ['gcc-avr', 'avr-libc', 'arduino-core-avr'],
  },
  biosig: { find: () => onPath('save2gdf'), packages: ['biosig-tools'] },
  scipy: { find: () => pythonWith('scipy'), packages: ['python3-scipy'] },
  mne: { find: () => pythonWith('mne'), packages: ['python3-mne'] },
}

/** The program's path; for `avr` the Arduino core's folder, and for a Python module the interpreter. */
export const findTool = (name) => TOOLS[name].find()

export const packagesOf = (name) => TOOLS[name].packages.join(' ')

export const missingTools = (names = Object.keys(TOOLS)) => names.filter((name) => !findTool(name))

/** Installs what is missing, when run as root on Debian. */
export function installTools(names) {
  const missing = missingTools(names)
  if (missing.length > 0 && process.getuid?.() === 0 && onPath('apt-get')) {
    const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }, stdio: ['ignore', 'ignore', 2] }
    const packages = missing.flatMap((name) => TOOLS[name].packages)
    console.error(`Installing ${packages.join(' ')}`)
    succeeds('apt-get', ['update', '-qq'], options)
    succeeds('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], options)
  }
}
