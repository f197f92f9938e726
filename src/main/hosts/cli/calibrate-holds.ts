import { describeRange, rangeOf } from '@shared/analysis/pressure/calibration/coverage'
import type { Fit } from '@shared/analysis/pressure/calibration/verification'
import { MAX_SENSORS } from '@shared/api/pressure/manifold'
import { type CalibrationDetails, calibrationIn } from '@shared/model/calibration'
import { type GaugeUnit, USUAL_RANGE } from '@shared/model/pressure'
import { STEP_TOLERANCE } from '@shared/model/procedure'
import type { SensorOutcome } from '@shared/reports/pressure/summary'
import { UserError } from '@shared/util/errors'
import { plural } from '@shared/util/format'
import {
  asReference,
  channelFacts,
  distinctName,
  gaugeFacts,
  lineOfReadings,
  measuredAt,
  placeOf,
} from '../../features/pressure/manifold/channels'
import { ManifoldRun } from '../../features/pressure/manifold/manifold-run'
import type { Channel } from '../../recording/channel'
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

/** A name that several boards use is refused: the wrong sensor would get the certificate. */
function onlyChannel(session: Session, wanted = ''): Channel {
  const placed = session.channels.filter((one) => placeOf(session, one) === wanted)
  if (placed.length === 1) return placed[0]
  const channel = placed.at(0) ?? chooseChannel(session, wanted)
  const namesakes = session.channels.flatMap((one, index) =>
    one.name === channel.name ? [`${index} (${placeOf(session, one)})`] : [],
  )
  if (namesakes.length === 1 || session.channels[Number(wanted)] === channel) return channel
  throw new UserError(
    `${namesakes.length} channels are named "${channel.name}". Choose by index: ${namesakes.join(', ')}.`,
  )
}

function rangeWarnings(outcomes: readonly SensorOutcome[]): string[] {
  const short = outcomes
    .flatMap(({ record }) => (record ? [rangeOf(record)] : []))
    .find(([low, high]) => low > USUAL_RANGE[0] + STEP_TOLERANCE || high < USUAL_RANGE[1] - STEP_TOLERANCE)
  return short
    ? [
        `The points cover ${describeRange(short)}, not the usual ${describeRange(USUAL_RANGE)}. A pass holds for that range alone.`,
      ]
    : []
}

export async function fitSession(session: Session, flags: SignalFlags, details: CalibrationDetails): Promise<Fitted> {
  const { channel: wanted = '', fit, limit } = flags
  const names = session.channels.some(({ name }) => name === wanted) ? [wanted] : listIn(wanted)
  const channels = [...new Set(names.map((name) => onlyChannel(session, name)))]
  const isSeveral = channels.length > 1
  if (channels.length > MAX_SENSORS) throw new UserError(`At most ${MAX_SENSORS} sensors are calibrated at once.`)
  if (isSeveral && flags.previous !== undefined) throw new UserError('--previous is for one sensor.')
  const serials = flags.sensor === undefined ? [] : isSeveral ? listIn(flags.sensor) : [flags.sensor]
  if (serials.length > 0 && (serials.length !== channels.length || new Set(serials).size < serials.length))
    throw new UserError(`--sensor needs ${plural(channels.length, 'different serial number')}, one for each channel.`)

  const reference = asReference(onlyChannel(session, flags.referenceChannel), channels, flags.unit)
  const stored = flags.previous === undefined ? null : await readCalibration(flags.previous, warn)
  const sensors = channels.map((channel, at) => {
    const known = stored ?? calibrationIn(channel.setup)
    const serial = serials.at(at) ?? known?.sensor ?? (isSeveral ? distinctName(session, channel) : '')
    const previous = known?.unit === 'mmHg' && (stored || known.sensor === serial) ? known : lineOfReadings(channel)
    return { ...channelFacts(session, channel, reference), serial, previous }
  })
  const facts = { sensors, gauge: gaugeFacts(session, reference), fit, limit, details, measuredAt: measuredAt(session) }
  const run = new ManifoldRun(facts, reference, channels)
  await withProgress('Finding the holds', (job) => run.read('', session, job))
  const { outcomes, warnings } = run
  if (outcomes.some(({ record }) => record)) return { outcomes, warnings: [...warnings, ...rangeWarnings(outcomes)] }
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
