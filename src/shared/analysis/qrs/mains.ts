// At lower rates the mains folds into the band of the complexes, and cannot be taken out.
const LEAST_RATE = 95

/** For 50 and 60 Hz, the `middle` of the taps (1, middle, 1) that block it. */
export const mainsZeros = (rate: number): number[] =>
  rate < LEAST_RATE ? [] : [50, 60].map((hz) => -2 * Math.cos((2 * Math.PI * hz) / rate))
