import { setTimeout as sleep } from 'node:timers/promises'

export { sleep }

/** Waits for a condition, as `expect.poll` does, in code that benchmarks share. */
export async function until(condition: () => unknown, what: string, timeoutMs = 60_000) {
  for (const deadline = performance.now() + timeoutMs; !(await condition()); await sleep(10)) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}`)
  }
}
