import { GAINS, MUX, type Part, PART_IDS } from './description'
import { type FieldValues, type RegisterValues, resetValues, withFields, withRegister } from './values'

const gain = (factor: (typeof GAINS)[number]): number => GAINS.indexOf(factor)
const NO_RESPIRATION: FieldValues = { RESP_DEMOD_EN1: 0, RESP_MOD_EN: 0, RESP_PH: 0, RESP_CTRL: 0 }
const BASE = withFields(resetValues('ADS1292R'), { PDB_REFBUF: 1, RLDREF_INT: 1, ...NO_RESPIRATION })
const ECG_ON_2 = withFields(BASE, { PDB_LOFF_COMP: 1, LOFF2P: 1, LOFF2N: 1, PDB_RLD: 1, RLD2P: 1, RLD2N: 1 })

/** Sets what the part demands: no respiration but on the ADS1292R, and no channel 2 on the ADS1291. */
export function adaptedTo(part: Part, values: RegisterValues): RegisterValues {
  const lacking: FieldValues = {
    ...(part === 'ADS1292R' ? {} : { ...NO_RESPIRATION, RESP_FREQ: 1 }),
    ...(part === 'ADS1291' ? { PD2: 1, GAIN2: 0, MUX2: MUX.shorted, LOFF2P: 0, LOFF2N: 0, RLD2P: 0, RLD2N: 0 } : {}),
  }
  return withFields(values.with(0, PART_IDS[part]), lacking)
}

/** Both channels on an internal input, converting continuously and with nothing else that could disturb them. */
export function onInternalInput(values: RegisterValues, input: typeof MUX.test | typeof MUX.shorted): RegisterValues {
  const test = Number(input === MUX.test)
  const quiet: FieldValues = { ...NO_RESPIRATION, SINGLE_SHOT: 0, LOFF1P: 0, LOFF1N: 0, LOFF2P: 0, LOFF2N: 0 }
  return withFields(values, { ...quiet, PD1: 0, PD2: 0, MUX1: input, MUX2: input, INT_TEST: test, TEST_FREQ: test })
}

/** What the WiER monitor's firmware writes at boot. It leaves GPIO at its reset value. */
export const WIER_BOOT: RegisterValues = [0x73, 0x02, 0xe0, 0x10, 0x00, 0x00, 0x30, 0x0f, 0x00, 0xc2, 0x83, 0x0c]

interface Preset {
  readonly title: string
  readonly values: RegisterValues
}

export const PRESETS = {
  'ecg-resp': {
    title: 'ECG and respiration',
    values: withFields(ECG_ON_2, { GAIN1: gain(4), RESP_DEMOD_EN1: 1, RESP_MOD_EN: 1, RESP_PH: 10 }),
  },
  ecg: { title: 'ECG on each channel', values: withFields(ECG_ON_2, { LOFF1P: 1, LOFF1N: 1, RLD1P: 1, RLD1N: 1 }) },
  test: { title: 'Test signal', values: onInternalInput(BASE, MUX.test) },
  shorted: { title: 'Shorted inputs', values: onInternalInput(BASE, MUX.shorted) },
  health: {
    title: 'Supply and temperature',
    values: withFields(BASE, { MUX1: MUX.supply, GAIN1: gain(1), MUX2: MUX.temperature, GAIN2: gain(1) }),
  },
  wier: { title: 'WiER firmware', values: WIER_BOOT },
  protocentral: {
    title: 'ProtoCentral library',
    values: [0x73, 0x00, 0xa0, 0x10, 0x40, 0x60, 0x2c, 0x00, 0x00, 0xf2, 0x03, 0x0c],
  },
} satisfies Record<string, Preset>

export type PresetId = keyof typeof PRESETS
export const PRESET_IDS = Object.keys(PRESETS) as PresetId[]

/** For a part that is not known, those of the ADS1292R. */
export function presetValues(id: PresetId | 'reset', part: Part | null): RegisterValues {
  return id === 'reset' ? resetValues(part ?? 'ADS1292R') : adaptedTo(part ?? 'ADS1292R', PRESETS[id].values)
}

/** As the chip holds them once they have been written. */
export const asWritten = (values: RegisterValues): RegisterValues =>
  values.reduce((written, value, address) => withRegister(written, address, value), values)
