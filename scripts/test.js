import { constants } from 'node:os'
import { build, installPackages, start } from './setup.js'
import { missingTools, packagesOf } from './system-tools.js'

// With arguments, as in "npm test -- text", only the matching tests run.
const filters = process.argv.slice(2)

const installingTools = start(process.execPath, ['scripts/install-tools.js'])
installPackages()
if (!(await installingTools)) process.exit(1)

const missing = missingTools()
const advice = `Missing: ${missing.join(', ')}. To get them: sudo apt-get install ${missing.map(packagesOf).join(' ')}`
if (missing.length > 0 && process.env.CI === 'true') {
  console.error(`With CI=true no suite may be skipped. ${advice}`)
  process.exit(1)
}
build()
// The checks take the time that the tests spend waiting.
const checks = filters.length > 0 ? [] : ['lint', 'typecheck']
const checked = checks.map((script) => start('npm', ['run', script], constants.priority.PRIORITY_LOW))
const passed = await Promise.all([...checked, start('npx', ['vitest', 'run', ...filters])])
const failed = [...checks, 'tests'].filter((_, at) => !passed[at])
if (failed.length > 0) {
  console.error(`\nFailed: ${failed.join(', ')}. See above.`)
  process.exit(1)
}
if (missing.length > 0) console.error(`\nSOME SUITES WERE SKIPPED. ${advice}`)
