import type { ManifoldPlan } from '@shared/api/pressure/manifold'
import { UserError } from '@shared/util/errors'
import type { Channel } from '../../../recording/channel'
import { CalibrationStore } from '../../../workbench/calibrations/calibration-store'
import type { Workbench } from '../../../workbench/workbench'
import { settingsOf } from '../settings'
import { procedureNamed } from '../procedures/procedure-store'
import { expectedOfBoard, previousOf, usualDetails } from '../records/earlier'
import { asReference, channelFacts, gaugeFacts, lineOfReadings, measuredAt } from './channels'
import { ManifoldRun } from './manifold-run'
import type { SensorFacts } from './outcomes'

const repeatedIn = (texts: readonly string[]): string | undefined => texts.find((text, at) => texts.indexOf(text) < at)

/** A run on the channels of the session that is shown. It has no samples yet. */
export function planRun(workbench: Workbench, plan: ManifoldPlan): ManifoldRun {
  const store = CalibrationStore.of(workbench)
  const { session, live } = workbench.view
  const serial = repeatedIn(plan.sensors.map((sensor) => sensor.serial))
  if (serial) throw new UserError(`Two sensors have the serial number ${serial}.`)
  if (repeatedIn(plan.sensors.map(({ channelId }) => channelId))) throw new UserError('A channel is chosen twice.')
  if (!plan.reference && !live) throw new UserError('A file needs a reference channel.')
  const channels = plan.sensors.map(({ channelId }) => session.channel(channelId))
  const reference =
    plan.reference && asReference(session.channel(plan.reference.channelId), channels, plan.reference.unit)
  const madeAt = live ? undefined : measuredAt(session)
  const earlier = (channel: Channel, serial: string) =>
    previousOf(store, channel, serial, madeAt && plan.purpose === 'calibrate' ? Date.parse(madeAt) : Infinity)

  function factsOf(channel: Channel, serial: string): SensorFacts {
    const previous = plan.purpose === 'board' ? expectedOfBoard(store, serial) : earlier(channel, serial)
    if (plan.purpose === 'verify' && !previous) throw new UserError(`Sensor ${serial} has no calibration to verify.`)
    const kept = plan.purpose === 'calibrate' ? undefined : (previous ?? undefined)
    return { ...channelFacts(session, channel, reference), serial, kept, previous: previous ?? lineOfReadings(channel) }
  }

  const procedure = procedureNamed(workbench, plan.procedure)
  const sensors = channels.map((channel, at) => factsOf(channel, plan.sensors[at].serial))
  const boardLimit = plan.purpose === 'board' ? sensors[0].kept?.limit : null
  const facts = {
    sensors,
    gauge: reference && gaugeFacts(session, reference),
    fit: 'two-point' as const,
    limit: procedure?.errorLimit ?? boardLimit ?? settingsOf(workbench).value.limits.errorLimit,
    details: usualDetails(store, earlier(channels[0], plan.sensors[0].serial)),
    procedure,
    needsUsualRange: plan.purpose !== 'board',
    measuredAt: madeAt,
  }
  return new ManifoldRun(facts, reference, channels)
}
