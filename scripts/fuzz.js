import { randomInt } from 'node:crypto'
import { build, installPackages, run } from './setup.js'

// The fuzz tests of "npm test", with a new seed and many more cases: npm run fuzz -- [CASES] [SEED]
const [FUZZ_RUNS = '3000', FUZZ_SEED = String(randomInt(2 ** 31))] = process.argv.slice(2)
installPackages()
build()
console.log(`${FUZZ_RUNS} cases for each property, seed ${FUZZ_SEED}`)
run('npx', ['vitest', 'run', '--testTimeout=3600000', '.fuzz.'], { env: { ...process.env, FUZZ_RUNS, FUZZ_SEED } })
