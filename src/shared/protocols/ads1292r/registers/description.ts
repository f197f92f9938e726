// The registers of the ADS1292R, ADS1292 and ADS1291, after TI's datasheet SBAS502C.

export const RATES = [125, 250, 500, 1000, 2000, 4000, 8000] as const
export const GAINS = [6, 1, 2, 3, 4, 8, 12] as const
export const MUX = { electrodes: 0, shorted: 1, supply: 3, temperature: 4, test: 5, in3: 9 } as const

export interface Field<Name extends string = string> {
  readonly name: Name
  readonly title: string
  readonly shift: number
  readonly mask: number
  /** What each code means. A code with no entry is reserved. */
  readonly options: readonly (string | null)[]
}

export interface Register<FieldName extends string = string> {
  readonly name: string
  readonly reset: number
  readonly ones: number
  readonly zeros: number
  readonly readOnly: number
  readonly fields: readonly Field<FieldName>[]
}

function bits<Name extends string>(
  name: Name,
  [high, low = high]: number[],
  title: string,
  options: Field['options'],
): Field<Name> {
  return { name, title, shift: low, mask: ((1 << (high - low + 1)) - 1) << low, options }
}

const OFF_ON = ['off', 'on']
const NO_YES = ['no', 'yes']
const CONTACT = ['connected', 'off']
const POLARITY = ['normal', 'reversed']
const GPIO_MODES = ['output', 'input']
const LEVELS = ['low', 'high']
const THRESHOLDS = [95, 92.5, 90, 87.5, 85, 80, 75, 70].map((high) => `${high} % / ${100 - high} %`)
const INPUTS = [
  'electrodes',
  'shorted',
  'RLD_MEASURE',
  'supply',
  'temperature',
  'test signal',
  'RLD_DRP',
  'RLD_DRM',
  'RLD_DRPM',
  'IN3P / IN3N',
]

export const phaseOptions = (step: number): string[] =>
  Array.from({ length: 180 / step }, (_, code) => `${code * step}°`)

const channelFields = <Channel extends 1 | 2>(channel: Channel) => [
  bits(`PD${channel}` as const, [7], 'Channel power', ['powered', 'powered down']),
  bits(`GAIN${channel}` as const, [6, 4], 'Gain', GAINS.map(String)),
  bits(`MUX${channel}` as const, [3, 0], 'Input', INPUTS),
]

function register<Name extends string, Fields extends Field>(
  name: Name,
  reset: number,
  guarded: Partial<Pick<Register, 'ones' | 'zeros' | 'readOnly'>>,
  fields: Fields[],
) {
  return { name, reset, ones: 0, zeros: 0, readOnly: 0, ...guarded, fields }
}

const TABLE = [
  register('ID', 0x73, { ones: 0x10, zeros: 0x0c, readOnly: 0xff }, [
    bits('REV_ID_HIGH', [7, 5], 'Family', [null, null, 'ADS1x9x', 'ADS1292R']),
    bits('REV_ID_LOW', [1, 0], 'Member', ['ADS1191', 'ADS1192', 'ADS1291', 'ADS1292 or R']),
  ]),
  register('CONFIG1', 0x02, { zeros: 0x78 }, [
    bits('SINGLE_SHOT', [7], 'Conversion', ['continuous', 'single shot']),
    bits(
      'DR',
      [2, 0],
      'Data rate',
      RATES.map((rate) => `${rate} SPS`),
    ),
  ]),
  register('CONFIG2', 0x80, { ones: 0x80, zeros: 0x04 }, [
    bits('PDB_LOFF_COMP', [6], 'Lead-off comparators', OFF_ON),
    bits('PDB_REFBUF', [5], 'Reference', ['external', 'internal']),
    bits('VREF_4V', [4], 'Internal reference', ['2.42 V', '4.033 V']),
    bits('CLK_EN', [3], 'Clock output', OFF_ON),
    bits('INT_TEST', [1], 'Test source', OFF_ON),
    bits('TEST_FREQ', [0], 'Test waveform', ['DC', '1 Hz square']),
  ]),
  register('LOFF', 0x10, { ones: 0x10, zeros: 0x02 }, [
    bits('COMP_TH', [7, 5], 'Lead-off thresholds', THRESHOLDS),
    bits('ILEAD_OFF', [3, 2], 'Lead-off current', ['6 nA', '22 nA', '6 µA', '22 µA']),
    bits('FLEAD_OFF', [0], 'Lead-off method', ['DC', 'AC at rate / 4']),
  ]),
  register('CH1SET', 0x00, {}, channelFields(1)),
  register('CH2SET', 0x00, {}, channelFields(2)),
  register('RLD_SENS', 0x00, {}, [
    bits('CHOP', [7, 6], 'Chop frequency', ['fMOD / 16', null, 'fMOD / 2', 'fMOD / 4']),
    bits('PDB_RLD', [5], 'Right-leg drive', OFF_ON),
    bits('RLD_LOFF_SENS', [4], 'RLD lead-off sensing', OFF_ON),
    bits('RLD2N', [3], 'IN2N feeds RLD', NO_YES),
    bits('RLD2P', [2], 'IN2P feeds RLD', NO_YES),
    bits('RLD1N', [1], 'IN1N feeds RLD', NO_YES),
    bits('RLD1P', [0], 'IN1P feeds RLD', NO_YES),
  ]),
  register('LOFF_SENS', 0x00, { zeros: 0xc0 }, [
    bits('FLIP2', [5], 'Channel 2 current', POLARITY),
    bits('FLIP1', [4], 'Channel 1 current', POLARITY),
    bits('LOFF2N', [3], 'Sense IN2N', NO_YES),
    bits('LOFF2P', [2], 'Sense IN2P', NO_YES),
    bits('LOFF1N', [1], 'Sense IN1N', NO_YES),
    bits('LOFF1P', [0], 'Sense IN1P', NO_YES),
  ]),
  register('LOFF_STAT', 0x00, { zeros: 0xa0, readOnly: 0x1f }, [
    bits('CLK_DIV', [6], 'Clock divider', ['4 (512 kHz)', '16 (2.048 MHz)']),
    bits('RLD_STAT', [4], 'RLD electrode', CONTACT),
    bits('IN2N_OFF', [3], 'IN2N electrode', CONTACT),
    bits('IN2P_OFF', [2], 'IN2P electrode', CONTACT),
    bits('IN1N_OFF', [1], 'IN1N electrode', CONTACT),
    bits('IN1P_OFF', [0], 'IN1P electrode', CONTACT),
  ]),
  register('RESP1', 0x00, { ones: 0x02 }, [
    bits('RESP_DEMOD_EN1', [7], 'Demodulator', OFF_ON),
    bits('RESP_MOD_EN', [6], 'Modulator', OFF_ON),
    bits('RESP_PH', [5, 2], 'Phase', phaseOptions(11.25)),
    bits('RESP_CTRL', [0], 'Respiration clock', ['internal', 'external']),
  ]),
  register('RESP2', 0x02, { ones: 0x01, zeros: 0x78 }, [
    bits('CALIB_ON', [7], 'Offset calibration', ['off', 'allowed']),
    bits('RESP_FREQ', [2], 'Modulation', ['32 kHz', '64 kHz']),
    bits('RLDREF_INT', [1], 'RLD reference', ['external', 'mid-supply']),
  ]),
  register('GPIO', 0x0c, { zeros: 0xf0 }, [
    bits('GPIOC2', [3], 'GPIO2 direction', GPIO_MODES),
    bits('GPIOC1', [2], 'GPIO1 direction', GPIO_MODES),
    bits('GPIOD2', [1], 'GPIO2 level', LEVELS),
    bits('GPIOD1', [0], 'GPIO1 level', LEVELS),
  ]),
]

export type RegisterName = (typeof TABLE)[number]['name']
export type FieldName = (typeof TABLE)[number]['fields'][number]['name']

/** By address. */
export const REGISTERS: readonly (Register<FieldName> & { readonly name: RegisterName })[] = TABLE

export const PART_IDS = { ADS1292R: 0x73, ADS1292: 0x53, ADS1291: 0x52 } as const
export type Part = keyof typeof PART_IDS
export const PARTS = Object.keys(PART_IDS) as Part[]
