import type { Random } from '@shared/util/random'

// The P, Q, R, S and T waves: seconds from the R peak, millivolts, and width in seconds.
const ECG_WAVES = [
  [-0.17, 0.12, 0.022],
  [-0.028, -0.12, 0.008],
  [0, 1.1, 0.01],
  [0.03, -0.25, 0.009],
  [0.24, 0.28, 0.045],
] as const
// The systolic and dicrotic waves of a pulse, in the same form.
const PULSE_WAVES = [
  [0.3, 1, 0.075],
  [0.54, 0.38, 0.1],
] as const

/** Generates ECG, pulse and breathing signals for simulators. Times must be requested in rising order. */
export class Body {
  heartRate = 72
  breathRate = 15
  /** The last two R peaks and the next one. */
  private beats = [-1.2, -0.4, 0.4]
  private breathPhase = 0
  private breathTime = 0

  constructor(private readonly random: Random) {}

  ecgMillivolts(time: number): number {
    return this.sumOfWaves(time, ECG_WAVES) + 0.04 * this.breath(time)
  }

  /** Blood volume, from about 0 to 1. */
  pulse(time: number): number {
    return this.sumOfWaves(time, PULSE_WAVES)
  }

  /** Lung volume, from -1 to 1. */
  breath(time: number): number {
    this.breathPhase += ((time - this.breathTime) * 2 * Math.PI * this.breathRate) / 60
    this.breathTime = time
    return Math.sin(this.breathPhase)
  }

  private sumOfWaves(time: number, waves: typeof ECG_WAVES | typeof PULSE_WAVES): number {
    const interval = 60 / this.heartRate
    while (time > this.beats[2]) {
      const variation = 0.03 * Math.sin(this.breathPhase) + 0.01 * this.random.gaussian()
      this.beats = [this.beats[1], this.beats[2], this.beats[2] + interval * (1 + variation)]
    }
    // The waves move closer together as the heart rate rises.
    const stretch = Math.min(1, Math.sqrt(interval / 0.8))
    let sum = 0
    for (const beat of this.beats) {
      for (const [delay, height, width] of waves) {
        const distance = ((time - beat) / stretch - delay) / width
        if (Math.abs(distance) < 5) sum += height * Math.exp(-0.5 * distance * distance)
      }
    }
    return sum
  }
}
