import { defineConfig } from 'vitest/config'
import { WaitingFirst } from './tests/support/sequencer.ts'
import { common } from './vite.shared.ts'

// These replace modules, which would outlast them in a shared process.
const MOCKING = ['tests/main/hosts/electron.test.ts', 'tests/main/system/files.test.ts']

// "npm test" leaves these to "npm run test:all", to stay under ten minutes on two slow cores.
const LONGER =
  'bgapi ble compare eeprom every-panel failed-check files health-profiles help history links log-lines math measuring overview play pulse-monitor registers silabs traffic workspace'
const SKIPPED = process.env.QUICK_TESTS ? LONGER.split(' ').map((name) => `tests/e2e/${name}.test.ts`) : []

export default defineConfig({
  ...common,
  test: {
    setupFiles: ['tests/support/setup.ts'],
    // Generous, since no test measures time and a busy machine must not fail one.
    testTimeout: 240_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    // More than two cores have, since many tests mostly wait on a port or a page.
    maxWorkers: 4,
    // Detection and Bluetooth have deadlines of their own, which a stalled machine can miss once. A fault fails twice.
    retry: 1,
    sequence: { sequencer: WaitingFirst },
    projects: [
      // Importing the workbench anew for each file would take longer than most files' tests.
      {
        extends: true,
        test: { name: 'shared', include: ['tests/**/*.test.ts'], exclude: [...MOCKING, ...SKIPPED], isolate: false },
      },
      { extends: true, test: { name: 'mocking', include: MOCKING } },
    ],
  },
})
