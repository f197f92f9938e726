import { build, installPackages, run } from './setup.js'
import { installTools, packagesOf } from './system-tools.js'

installPackages()
const missing = installTools()
const advice = `Missing: ${missing.join(', ')}. To get them: sudo apt-get install ${missing.map(packagesOf).join(' ')}`
if (missing.length > 0 && process.env.CI === 'true') {
  console.error(`With CI=true no suite may be skipped. ${advice}`)
  process.exit(1)
}

// With arguments, as in "npm test -- text", only the matching tests run.
const filters = process.argv.slice(2)
if (filters.length === 0) {
  run('npm', ['run', 'lint'])
  run('npm', ['run', 'typecheck'])
}
build()
run('npx', ['vitest', 'run', ...filters])
if (missing.length > 0) console.error(`\nSOME SUITES WERE SKIPPED. ${advice}`)
