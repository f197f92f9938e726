import { type Calibration, calibrationIn } from '../../model/calibration'
import type { ChannelSetup } from '../../model/channel'

/** A channel that a calibration might be sent to. `port` is its source's label. */
export interface BoardTarget {
  readonly name: string
  readonly port: string
  readonly setup: ChannelSetup
}

export const nameOnPort = (name: string, port: string): string => `${name} on ${port.replace(/^.*[/\\]/, '')}`

export const isGaugeOf = ({ gauge, sensor }: Calibration, { name, port, setup }: BoardTarget): boolean =>
  calibrationIn(setup)?.sensor !== sensor && (gauge?.name === name || gauge?.name === nameOnPort(name, port))

/** Why this channel's board must not get this calibration. Null if nothing is known against it. */
export function wrongTarget(record: Calibration, target: BoardTarget): string | null {
  if (isGaugeOf(record, target)) return `That is the gauge that ${record.sensor} was calibrated against.`
  const other = calibrationIn(target.setup)?.sensor
  return other && other !== record.sensor
    ? `That channel has the calibration of ${other} in force, not that of ${record.sensor}. If its sensor was changed, apply this calibration to it first.`
    : null
}
