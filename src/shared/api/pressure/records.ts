import { z } from 'zod'
import { type Calibration, calibrationDetails } from '../../model/calibration'
import { command, topic } from '../contract'
import { linkRequest } from '../sources'

export const MAX_CALIBRATION_FILE_BYTES = 8_000_000

const id = z.string()

/** Changes whenever the store does. */
export const calibrationRevision = topic<number>('calibration.revision', 0)

/** Oldest first. */
export const listCalibrations = command('calibration.list', z.object({ quantity: z.string() })).returns<Calibration[]>()
export const removeCalibration = command('calibration.remove', z.object({ id })).returns()
export const describeCalibration = command(
  'calibration.describe',
  z.object({ id, details: calibrationDetails }),
).returns()
/** Gives the text of a file. */
export const exportCalibrations = command('calibration.export', z.object({ ids: z.array(id).min(1) })).returns<string>()
/** Takes a file's bytes. Calibrations that the store has already are left as they are. */
export const importCalibrations = command(
  'calibration.import',
  z.object({ name: z.string().max(300), bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array) }),
).returns<{ added: number; known: number }>()
/** To a channel of the session that is shown. Null takes the calibration off. */
export const applyCalibration = command(
  'calibration.apply',
  z.object({ channelId: z.string(), id: id.nullable() }),
).returns()

/** The calibrations that were last in force on this hardware, with the names of their channels. */
export const lastUsedCalibrations = command('calibration.last-used', z.object({ link: linkRequest })).returns<
  { channel: string; record: Calibration }[]
>()
/** Puts those in force on a source that has just been connected. */
export const applyLastUsed = command('calibration.apply-last-used', z.object({ sourceId: z.string() })).returns()
