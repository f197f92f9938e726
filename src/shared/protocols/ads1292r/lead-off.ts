import { addressOf, fieldOf, type RegisterValues } from './registers/values'
import { stateKey } from '../decoder'

/** In the order of their bits, from bit 15 of the status word. */
export const ELECTRODES = ['IN1P', 'IN1N', 'IN2P', 'IN2N', 'RLD'] as const
export type Electrode = (typeof ELECTRODES)[number]
export const LEAD_OFF_SHIFT = 15

/** The electrodes that are sensed and off. */
export const electrodesOffState = stateKey<readonly Electrode[]>('ads1292r.off')

/** The status bits that mean something: the others are to be ignored. */
export function sensedMask(values: RegisterValues): number {
  if (fieldOf(values, 'PDB_LOFF_COMP') === 0) return 0
  return (values[addressOf('LOFF_SENS')] & 0x0f) | (fieldOf(values, 'RLD_LOFF_SENS') << 4)
}

export const electrodesIn = (mask: number): Electrode[] => ELECTRODES.filter((_, bit) => mask & (1 << bit))
