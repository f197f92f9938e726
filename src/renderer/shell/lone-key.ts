// Longer than the time between two letters of a word.
const BEFORE_MS = 700
const AFTER_MS = 400

/** Tells a key that was pressed by itself from a letter in a word, typed with no field in focus. */
export class LoneKey {
  private typedAt = -Infinity
  private followsTyping = false
  private waiting: { key: string; timer: number } | null = null
  private key = ''

  /** Call it for every key that reaches the shortcuts. */
  note({ key, timeStamp }: KeyboardEvent): void {
    if (!/^\p{L}$/u.test(key)) return
    this.key = key
    this.followsTyping = timeStamp - this.typedAt < BEFORE_MS
    this.typedAt = timeStamp
    if (this.waiting && this.waiting.key !== key) clearTimeout(this.waiting.timer)
  }

  /** Runs `action` shortly, unless the last key turns out to be part of a word. */
  ifAlone(action: () => unknown): void {
    if (!this.followsTyping) this.waiting = { key: this.key, timer: window.setTimeout(action, AFTER_MS) }
  }
}
