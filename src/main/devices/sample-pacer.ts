/** Turns a simulator's elapsed time into the instants at which its converter samples. */
export class SamplePacer {
  private now = 0
  private next = 0

  advance(seconds: number, rate: number, sample: (time: number) => void): void {
    this.now += seconds
    for (; this.next < this.now; this.next += 1 / rate) sample(this.next)
  }
}
