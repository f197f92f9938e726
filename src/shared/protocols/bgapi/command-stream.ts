// One lost response in a stream of equal commands leaves every later one paired with its predecessor. When a host
// that used to be answered at once stays behind for this many responses, that is taken to have happened.
const SHIFTED_RUN = 32
const PROMPT_RESPONSES = 4
// After this many in a row, a single response tells.
const PROMPT_RUN = 8
const WEIGHT = 1 / 8
// Logs give times to the millisecond.
const LEAST_SPREAD_SECONDS = 0.001

/** How a run of equal commands has been answered, which tells whose a response is when several wait. */
export class CommandStream {
  /** Responses that came while only their own command waited: in all, and in a row. */
  private prompt = 0
  private run = 0
  private mean = NaN
  private deviation = NaN
  private lagging = 0
  private commands = 0

  constructor(readonly key: number) {}

  get hasUsualLatency(): boolean {
    return this.prompt >= PROMPT_RESPONSES && !Number.isNaN(this.mean)
  }

  private get spread(): number {
    return Math.max(3 * this.deviation, this.mean / 4, LEAST_SPREAD_SECONDS)
  }

  isUsual(seconds: number): boolean {
    return this.hasUsualLatency && Math.abs(seconds - this.mean) <= this.spread
  }

  notePrompt(seconds: number): void {
    this.prompt++
    this.run++
    this.lagging = 0
    if (!(seconds >= 0)) return
    if (Number.isNaN(this.mean)) [this.mean, this.deviation] = [seconds, seconds / 4]
    this.deviation += WEIGHT * (Math.abs(seconds - this.mean) - this.deviation)
    this.mean += WEIGHT * (seconds - this.mean)
  }

  /** Whether a response that comes so long after each of the only two commands is clearly the later one's. */
  pointsToLater(afterEarlier: number, afterLater: number): boolean {
    return this.run >= PROMPT_RUN && this.isUsual(afterLater) && afterEarlier - this.mean > 2 * this.spread
  }

  /**
   * Notes a response that came while several waited, so long after the second of them. Gives whether the first should be
   * passed over. A module that has only slowed down does not answer that second one in its usual time.
   */
  isShifted(commands: number, afterSecond: number): boolean {
    // Responses in a row are a backlog that is being worked off.
    this.lagging += Number(this.commands !== commands)
    this.commands = commands
    this.run = 0
    if (this.lagging < SHIFTED_RUN || this.prompt < PROMPT_RESPONSES) return false
    if (this.hasUsualLatency && !this.isUsual(afterSecond)) return false
    this.lagging = 0
    return true
  }
}
