import { z } from 'zod'
import { REGISTERS } from '../protocols/ads1292r/registers/description'
import type { Noise } from '../protocols/ads1292r/registers/noise'
import type { RegisterSource } from '../protocols/ads1292r/registers/register-file'
import type { RegisterValues } from '../protocols/ads1292r/registers/values'
import { command } from './contract'

const sourceId = z.string()

/** Gives the registers as read back. They become the source's settings, so they outlast a reconnection. */
export const writeRegisters = command(
  'ads.write',
  z.object({ sourceId, values: z.array(z.int().min(0).max(255)).length(REGISTERS.length) }),
).returns<RegisterValues>()

/** Gives the registers as read after the command. */
export const commandChip = command(
  'ads.command',
  z.object({ sourceId, name: z.enum(['read', 'reset', 'calibrate']) }),
).returns<RegisterValues>()

/** Reads a register file or a dump, in whatever encoding it was saved. */
export const readRegisterFile = command('ads.readFile', z.object({ path: z.string() })).returns<RegisterSource>()

export const NOISE_SECONDS = 3

export interface ChannelNoise {
  readonly channelId: string
  readonly name: string
  /** Which of the chip's channels it is. */
  readonly input: 1 | 2
  /** In µV at the input, about the mean and unfiltered; or why there is no figure. */
  readonly noise: Noise | 'no samples' | 'settling' | 'samples lost' | 'clipped' | 'flat'
}

/** Over the last `NOISE_SECONDS` before the position shown. */
export const measureNoise = command('ads.noise', z.object({ sourceId })).returns<ChannelNoise[]>()
