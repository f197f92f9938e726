import { build, installPackages, run, start } from './setup.js'
import { missingTools, packagesOf } from './system-tools.js'

// With arguments, as in "npm test -- text", only the matching tests run.
const filters = process.argv.slice(2).filter((word) => word !== '--all')
const everyFile = process.argv.length > 2

const installingTools = start(process.execPath, ['scripts/install-tools.js'])
installPackages()
// Beside the tools' installation, which mostly waits on the network and the disk.
build()
const checks =
  filters.length > 0 ? [] : ['lint:code', 'lint:tree', 'typecheck'].map((script) => start('npm', ['run', script]))
if ((await Promise.all([installingTools, ...checks])).includes(false)) process.exit(1)

const missing = missingTools()
const advice = `Missing: ${missing.join(', ')}. To get them: sudo apt-get install ${missing.map(packagesOf).join(' ')}`
if (missing.length > 0 && process.env.CI === 'true') {
  console.error(`With CI=true no suite may be skipped. ${advice}`)
  process.exit(1)
}
run('npx', ['vitest', 'run', ...filters], { env: { ...process.env, QUICK_TESTS: everyFile ? '' : '1' } })
if (missing.length > 0) console.error(`\nSOME SUITES WERE SKIPPED. ${advice}`)
