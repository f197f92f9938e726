export type Cancel = () => void

/** Monotonic time, which a jump of the wall clock does not affect. Tests and benchmarks pass a faster clock. */
export interface Clock {
  /** Seconds from an arbitrary start. */
  now(): number
  after(seconds: number, action: () => void): Cancel
  every(seconds: number, action: () => void): Cancel
}

export const systemClock: Clock = {
  now: () => performance.now() / 1000,
  after(seconds, action) {
    const timer = setTimeout(action, seconds * 1000)
    return () => clearTimeout(timer)
  },
  every(seconds, action) {
    const timer = setInterval(action, seconds * 1000)
    return () => clearInterval(timer)
  },
}
