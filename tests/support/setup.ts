import fc from 'fast-check'
import { afterEach } from 'vitest'
import { cleanUp } from './clean-up'

// Seeded and quick by default; "npm run fuzz" sets both.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 50) })

afterEach(cleanUp)
