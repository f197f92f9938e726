export type Cancel = () => void

/** Monotonic time, so a jump of the wall clock moves nothing. Tests and benchmarks bring a faster one. */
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
