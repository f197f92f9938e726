import { type FieldName, GAINS, MUX } from '../ads1292r/registers/description'
import { gainOf, rateOf } from '../ads1292r/registers/meaning'
import { WIER_BOOT } from '../ads1292r/registers/presets'
import { fieldOf, type RegisterValues, withFields } from '../ads1292r/registers/values'
import { RATES, type WierConfig } from './config'

/** The fields that the configuration byte reaches, with the codes that it can give them. */
export const REACHABLE: Partial<Record<FieldName, readonly number[]>> = {
  DR: [0, 1, 2, 3],
  INT_TEST: [0, 1],
  TEST_FREQ: [0, 1],
  GAIN1: [0, 1, 2, 3, 4, 5, 6],
  GAIN2: [0, 1, 2, 3, 4, 5, 6],
  MUX1: [MUX.electrodes, MUX.test],
  MUX2: [MUX.electrodes, MUX.test],
}

/** The registers as the firmware leaves them after a configuration write. */
export function wierRegisters({ rate, gain, test }: WierConfig): RegisterValues {
  const [code, input, on] = [GAINS.indexOf(gain), test ? MUX.test : MUX.electrodes, Number(test)]
  return withFields(WIER_BOOT, {
    DR: RATES.indexOf(rate),
    INT_TEST: on,
    TEST_FREQ: on,
    GAIN1: code,
    GAIN2: code,
    MUX1: input,
    MUX2: input,
  })
}

/**
 * The configuration that comes nearest to `wanted`. The byte has one gain and one test switch for several
 * fields, so whichever of them differs from `config` decides; the ECG channel comes first.
 */
export function configNearest(wanted: RegisterValues, config: WierConfig): WierConfig {
  const current = wierRegisters(config)
  const changes = (name: FieldName): boolean =>
    fieldOf(wanted, name) !== fieldOf(current, name) && REACHABLE[name]?.includes(fieldOf(wanted, name)) === true
  const gain = changes('GAIN2') ? gainOf(wanted, 2) : changes('GAIN1') ? gainOf(wanted, 1) : null
  return {
    ...config,
    rate: RATES.find((rate) => rate === rateOf(wanted)) ?? config.rate,
    gain: gain ?? config.gain,
    test: config.test !== (['INT_TEST', 'TEST_FREQ', 'MUX1', 'MUX2'] as const).some(changes),
  }
}
