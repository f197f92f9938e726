import type { Cancel } from './clock'

export class Listeners<Args extends unknown[] = []> {
  private readonly listeners = new Set<(...args: Args) => void>()

  add(listener: (...args: Args) => void): Cancel {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  emit(...args: Args): void {
    for (const listener of this.listeners) listener(...args)
  }

  /** Calls each listener through `guard`, so that one that throws need not keep the others from running. */
  emitGuarded(guard: (call: () => void) => void, ...args: Args): void {
    for (const listener of this.listeners) guard(() => listener(...args))
  }
}
