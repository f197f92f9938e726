import { z } from 'zod'
import { filterGain, TEST_SIGNAL_HZ } from '@shared/protocols/ads1292r/registers/meaning'

/** A sine generator on the ECG input, for simulators of boards with an ADS1292R. */
export const generatorControls = {
  generatorHz: z
    .number()
    .min(0)
    .max(10_000)
    .default(0)
    .meta({ title: 'Generator frequency', unit: 'Hz', description: 'A sine in place of the ECG; 0 is off.' }),
  generatorMillivolts: z.number().min(0).max(5000).default(1).meta({ title: 'Generator amplitude', unit: 'mV' }),
}

/** The generator's sine after the chip's filter. Null while it is off. */
export function generatorMillivolts(
  controls: { generatorHz: number; generatorMillivolts: number },
  time: number,
  rate: number,
): number | null {
  const { generatorHz: frequency, generatorMillivolts: amplitude } = controls
  return frequency > 0 ? amplitude * filterGain(frequency, rate) * Math.sin(2 * Math.PI * frequency * time) : null
}

/** The shape of the chip's test signal: 1 or -1. */
export const testSquare = (time: number): number => ((time * TEST_SIGNAL_HZ) % 1 < 0.5 ? 1 : -1)
