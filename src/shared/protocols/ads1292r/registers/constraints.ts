import { z } from 'zod'
import { type FieldName, MUX, type RegisterName, REGISTERS } from './description'
import { type ChannelNumber, CHANNELS, gainOf, isRespirationOn } from './meaning'
import { addressOf, bitsOf, fieldOf, hex, type KnownValues, meaningOf, partOf, registerOf } from './values'

/** Facts about the board that the registers do not hold. Null is "not stated", which gives advice in place of a verdict. */
export const boardFacts = z.object({
  supplyVolts: z.number().min(2.7).max(5.25).nullable().default(null),
  clockKilohertz: z.literal([512, 2048]).nullable().default(null),
  /** 0 where the board has none. */
  externalReferenceVolts: z.number().min(0).max(5.25).nullable().default(null),
})
export type Board = z.infer<typeof boardFacts>
export const UNKNOWN_BOARD: Board = { supplyVolts: null, clockKilohertz: null, externalReferenceVolts: null }

export interface Violation {
  readonly register: RegisterName
  readonly severity: 'error' | 'advice'
  readonly message: string
}

type Violations = Generator<Violation>
const error = (register: RegisterName, message: string): Violation => ({ register, severity: 'error', message })
const advice = (register: RegisterName, message: string): Violation => ({ register, severity: 'advice', message })
const isAtReset = (values: KnownValues, name: RegisterName): boolean =>
  values[addressOf(name)] === REGISTERS[addressOf(name)].reset
const setAmong = (values: KnownValues, names: FieldName[]): FieldName[] =>
  names.filter((name) => fieldOf(values, name) === 1)

const SIXTEEN_BIT_IDS = [0x50, 0x51]
const MIN_VOLTS_FOR_HIGH_REFERENCE = 4.4
const SENSED_BY = { IN1P_OFF: 'LOFF1P', IN1N_OFF: 'LOFF1N', IN2P_OFF: 'LOFF2P', IN2N_OFF: 'LOFF2N' } as const
const ADVISED_RESPIRATION = [
  { gains: [3, 4], phases: ['112.5°', '135°'] },
  { gains: [2, 3], phases: ['135°', '157.5°'] },
]

function* identity(values: KnownValues): Violations {
  const [id] = values
  if (id === undefined || partOf(values)) return
  if (SIXTEEN_BIT_IDS.includes(id)) {
    yield advice(
      'ID',
      `${hex(id)} is an ${meaningOf(values, 'REV_ID_LOW')}, a 16-bit part: the figures here are for the 24-bit ones.`,
    )
  } else {
    const cause =
      id === 0 || id === 0xff
        ? 'The chip did not answer: check its power and wiring, and send SDATAC before RREG.'
        : 'Check the SPI mode (CPOL 0, CPHA 1), and that the bytes start at address 0x00.'
    yield error('ID', `${hex(id)} is no known part: an ADS1292R reads 0x73, an ADS1292 0x53, an ADS1291 0x52. ${cause}`)
  }
}

function* fixedAndReserved(values: KnownValues): Violations {
  for (const [address, { name, ones, zeros, fields }] of REGISTERS.entries()) {
    const value = values[address]
    if (value === undefined || name === 'ID') continue
    for (const bit of bitsOf(ones & ~value)) {
      yield isAtReset(values, name)
        ? advice(name, `${hex(value)} is the reset value, but bit ${bit} must be 1 whenever the register is written.`)
        : error(name, `Bit ${bit} must be 1.`)
    }
    for (const bit of bitsOf(zeros & value)) yield error(name, `Bit ${bit} must be 0.`)
    for (const field of fields) {
      const code = fieldOf(values, field.name)
      if (!field.options[code])
        yield error(name, `${field.name} = ${code} is reserved: choose another ${field.title.toLowerCase()}.`)
    }
  }
}

function* channelInput(values: KnownValues, channel: ChannelNumber): Violations {
  const register = `CH${channel}SET` as const
  const input = fieldOf(values, `MUX${channel}`)
  if (fieldOf(values, `PD${channel}`) === 1 && input !== MUX.shorted)
    yield error(register, `A channel that is powered down must have its input shorted: set MUX${channel} = 1.`)
  if (input === MUX.supply && gainOf(values, channel) !== 1)
    yield error(register, `Measuring the supply needs gain 1, or the amplifier saturates: set GAIN${channel} = 1.`)
  if (input === MUX.test && fieldOf(values, 'INT_TEST') === 0)
    yield error(register, 'The input is the test signal, but its source is off: set INT_TEST = 1 in CONFIG2.')
  if (input === MUX.in3 && fieldOf(values, 'RESP_MOD_EN') === 1)
    yield error(
      register,
      'IN3 shares its pins with the respiration modulator: choose another input, or clear RESP_MOD_EN.',
    )
}

function* partLimits(values: KnownValues): Violations {
  const part = partOf(values)
  if (part === null || part === 'ADS1292R') return
  const input = fieldOf(values, 'MUX2')
  if (part === 'ADS1291' && input >= 0 && input !== MUX.shorted)
    yield error('CH2SET', 'The ADS1291 has no channel 2: MUX2 must be 1 (shorted). Write 0x81.')
  const unlessAtReset = (name: RegisterName, message: string): Violation =>
    (isAtReset(values, name) ? advice : error)(name, `The ${part} has no respiration circuit: ${message}`)
  if ((values[addressOf('RESP1')] ?? 0x02) !== 0x02) yield unlessAtReset('RESP1', 'write 0x02.')
  if (fieldOf(values, 'RESP_FREQ') === 0) yield unlessAtReset('RESP2', 'write RESP_FREQ = 1.')
}

function* respiration(values: KnownValues): Violations {
  if (fieldOf(values, 'RESP_CTRL') === 1) {
    yield advice(
      'RESP1',
      'An external respiration clock takes GPIO1 and GPIO2 as inputs and needs an external master clock. RESP_FREQ does not apply.',
    )
    if (fieldOf(values, 'GPIOC1') === 0 || fieldOf(values, 'GPIOC2') === 0)
      yield advice('GPIO', 'A pin is set as an output, but RESP_CTRL = 1 takes both as inputs.')
    return
  }
  const phase = fieldOf(values, 'RESP_PH')
  if (fieldOf(values, 'RESP_FREQ') === 1 && phase > 7)
    yield error(
      'RESP1',
      `At 64 kHz the phase codes end at 7: the chip takes RESP_PH = ${phase} as ${phase - 8}, or ${(phase - 8) * 22.5}°.`,
    )
  const enabled = setAmong(values, ['RESP_DEMOD_EN1', 'RESP_MOD_EN'])
  if (enabled.length === 1)
    yield advice('RESP1', `Only ${enabled[0]} is set. Respiration needs both the modulator and the demodulator.`)
  const advised = ADVISED_RESPIRATION[fieldOf(values, 'RESP_FREQ')]
  if (!isRespirationOn(values) || !advised) return
  const lead = `For respiration at ${meaningOf(values, 'RESP_FREQ')} the datasheet advises`
  const gain = gainOf(values, 1)
  if (gain !== null && !advised.gains.includes(gain))
    yield advice('CH1SET', `${lead} gain ${advised.gains.join(' or ')}, not ${gain}.`)
  if (!advised.phases.includes(meaningOf(values, 'RESP_PH')))
    yield advice('RESP1', `${lead} a phase of ${advised.phases.join(' or ')}, not ${meaningOf(values, 'RESP_PH')}.`)
}

function* electrodes(values: KnownValues): Violations {
  const sensed = setAmong(values, Object.values(SENSED_BY))
  if (sensed.length > 0 && fieldOf(values, 'FLEAD_OFF') === 0 && fieldOf(values, 'PDB_LOFF_COMP') === 0)
    yield error(
      'CONFIG2',
      'LOFF_SENS asks for DC lead-off detection, but the comparators are off: set PDB_LOFF_COMP = 1.',
    )
  for (const [status, sense] of Object.entries(SENSED_BY)) {
    if (fieldOf(values, status as FieldName) === 1 && fieldOf(values, sense) === 0)
      yield advice('LOFF_STAT', `Ignore ${status}: that input is not sensed (${sense} = 0 in ${registerOf(sense)}).`)
  }
  if (fieldOf(values, 'PDB_RLD') !== 1) return
  if (setAmong(values, ['RLD1P', 'RLD1N', 'RLD2P', 'RLD2N']).length === 0)
    yield advice('RLD_SENS', 'The right-leg drive is on, but no input feeds it: it gives a bias and cancels no hum.')
  if (fieldOf(values, 'RLD_LOFF_SENS') === 1)
    yield advice('RLD_SENS', 'RLD lead-off sensing is meant for use with the drive off (PDB_RLD = 0).')
}

function* boardLimits(values: KnownValues, { supplyVolts, clockKilohertz, externalReferenceVolts }: Board): Violations {
  if (fieldOf(values, 'VREF_4V') === 1) {
    const needs = 'The 4.033 V reference needs a 5 V analog supply'
    if (supplyVolts === null) yield advice('CONFIG2', `${needs}.`)
    else if (supplyVolts < MIN_VOLTS_FOR_HIGH_REFERENCE)
      yield error('CONFIG2', `${needs}, not ${supplyVolts} V: clear VREF_4V.`)
  }
  if (fieldOf(values, 'PDB_REFBUF') === 0 && !externalReferenceVolts) {
    const report = externalReferenceVolts === null ? advice : error
    yield report(
      'CONFIG2',
      'The internal reference is off, and without an external one the data is useless: set PDB_REFBUF = 1.',
    )
  }
  const needed = [512, 2048][fieldOf(values, 'CLK_DIV')]
  if (clockKilohertz === null && needed === 2048)
    yield advice('LOFF_STAT', 'CLK_DIV = 1 needs an external 2.048 MHz clock, for a modulator clock of 128 kHz.')
  else if (clockKilohertz !== null && needed && needed !== clockKilohertz)
    yield error(
      'LOFF_STAT',
      `CLK_DIV suits a ${needed} kHz clock, not ${clockKilohertz} kHz: the modulator must run at 128 kHz.`,
    )
}

/** Errors first. A rule that depends on an unknown register is left out. */
export function checkRegisters(values: KnownValues, board = UNKNOWN_BOARD): Violation[] {
  const problems = [
    ...identity(values),
    ...fixedAndReserved(values),
    ...CHANNELS.flatMap((channel) => [...channelInput(values, channel)]),
    ...partLimits(values),
    ...respiration(values),
    ...electrodes(values),
    ...boardLimits(values, board),
  ]
  const rank = ({ severity, register }: Violation): number =>
    addressOf(register) + (severity === 'error' ? 0 : REGISTERS.length)
  return problems.sort((one, other) => rank(one) - rank(other))
}
