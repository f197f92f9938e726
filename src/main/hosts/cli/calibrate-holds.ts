import type { Fit } from '@shared/analysis/pressure/calibration/verification'
import { MAX_SENSORS } from '@shared/api/pressure/manifold'
import { type CalibrationDetails, calibrationIn } from '@shared/model/calibration'
import type { GaugeUnit } from '@shared/model/pressure'
import type { SensorOutcome } from '@shared/reports/pressure/summary'
import { UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import {
  asReference,
  channelFacts,
  gaugeFacts,
  lineOfReadings,
  measuredAt,
} from '../../features/pressure/manifold/channels'
import { ManifoldRun } from '../../features/pressure/manifold/manifold-run'
import type { Session } from '../../recording/session'
import { readCalibration } from '../../workbench/calibrations/calibration-file'
import { chooseChannel, type InputFlags, withInput, withProgress } from './input'
import { warn } from './output'

export interface SignalFlags extends InputFlags {
  readonly referenceChannel?: string
  readonly fit: Fit
  readonly limit: number
  readonly unit?: GaugeUnit
  readonly previous?: string
  readonly sensor?: string
}

export interface Fitted {
  readonly outcomes: readonly SensorOutcome[]
  readonly warnings: readonly string[]
}

const listIn = (text: string): string[] => text.split(',').map((part) => part.trim())

export async function fitSession(session: Session, flags: SignalFlags, details: CalibrationDetails): Promise<Fitted> {
  const { channel: wanted = '', fit, limit } = flags
  const names = session.channels.some(({ name }) => name === wanted) ? [wanted] : listIn(wanted)
  const channels = [...new Set(names.map((name) => chooseChannel(session, name)))]
  const isSeveral = channels.length > 1
  if (channels.length > MAX_SENSORS) throw new UserError(`At most ${MAX_SENSORS} sensors are calibrated at once.`)
  if (isSeveral && flags.previous !== undefined) throw new UserError('--previous is for one sensor.')
  const serials = flags.sensor === undefined ? [] : isSeveral ? listIn(flags.sensor) : [flags.sensor]
  if (serials.length > 0 && (serials.length !== channels.length || new Set(serials).size < serials.length))
    throw new UserError(`--sensor needs ${plural(channels.length, 'different serial number')}, one for each channel.`)

  const reference = asReference(chooseChannel(session, flags.referenceChannel), channels, flags.unit)
  const stored = flags.previous === undefined ? null : await readCalibration(flags.previous, warn)
  const sensors = channels.map((channel, at) => {
    const known = stored ?? calibrationIn(channel.setup)
    const serial = serials.at(at) ?? known?.sensor ?? (isSeveral ? channel.name : '')
    const previous = known?.unit === 'mmHg' && (stored || known.sensor === serial) ? known : lineOfReadings(channel)
    return { ...channelFacts(session, channel, reference), serial, previous }
  })
  const facts = { sensors, gauge: gaugeFacts(reference), fit, limit, details, measuredAt: measuredAt(session) }
  const run = new ManifoldRun(facts, reference, channels)
  await withProgress('Finding the holds', (job) => run.read('', session, job))
  const { outcomes, warnings } = run
  if (outcomes.some(({ record }) => record)) return { outcomes, warnings }
  const faults = outcomes.flatMap(({ channel, fault }) => (fault ? [`"${channel}": ${fault}`] : []))
  throw new UserError([...faults, ...warnings].join(' '))
}

/** Calibrates the channels of a recording or a table of signals against its reference channel. */
export async function fitHolds(path: string, flags: SignalFlags, details: CalibrationDetails): Promise<Fitted> {
  let fitted: Fitted = { outcomes: [], warnings: [] }
  await withInput(path, { ...flags, channel: undefined }, async (session) => {
    fitted = await fitSession(session, flags, details)
  })
  return fitted
}
