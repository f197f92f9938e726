import fc from 'fast-check'
import { afterAll, afterEach } from 'vitest'
import { cleanUp, cleanUpFile } from './clean-up'

// Seeded and quick by default; "npm run fuzz" sets both.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 50) })

// Node reads these certificates as it starts, which slows every process that a test starts. None needs them.
delete process.env.NODE_EXTRA_CA_CERTS

afterEach(cleanUp)
afterAll(cleanUpFile)
