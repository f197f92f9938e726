import { calibrationIn } from '@shared/model/calibration'
import { SIMULATED_ON_REAL } from '@shared/reports/pressure/calibration-words'
import type { Channel } from '../../recording/channel'
import type { Session } from '../../recording/session'

/** Adds a warning to the session if the calibration is the simulator's and the channel is not. */
export function warnIfSimulated(session: Session, channel: Channel, record = calibrationIn(channel.setup)): void {
  if (record?.simulated && !session.sources.get(channel.sourceId)?.description.simulated)
    session.warn(`"${channel.name}": ${SIMULATED_ON_REAL}`)
}
