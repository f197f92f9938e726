import { defineConfig } from 'vitest/config'
import { common } from './vite.shared.ts'

export default defineConfig({
  ...common,
  test: {
    include: ['tests/**/*.test.ts'],
    setupFiles: ['tests/support/setup.ts'],
    // Generous, since no test measures time and a busy machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    // One more than two cores, since many tests mostly wait on a port or a page.
    maxWorkers: 3,
  },
})
