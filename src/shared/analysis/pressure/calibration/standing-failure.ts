import type { Calibration } from '../../../model/calibration'
import type { Line } from '../../linear-fit'
import { verify } from './verification'

const timeOf = ({ createdAt }: Calibration): number => Date.parse(createdAt)

/**
 * The newest other record in which this sensor failed with this gain, or was found outside the limit with this line.
 * Only a later pass of the very same line clears it: a re-zero proves nothing about the gain.
 */
export function standingFailure(record: Calibration, stored: readonly Calibration[]): Calibration | null {
  const isLine = (line: Line | null): boolean => line?.gain === record.gain && line.offset === record.offset
  const others = stored.filter(({ id, sensor }) => sensor === record.sensor && id !== record.id)
  for (const other of [record, ...others].sort((one, next) => timeOf(next) - timeOf(one))) {
    if (other.gain !== record.gain && !isLine(other.previous)) continue
    const { pass, asFoundPass } = verify(other)
    if (other === record) {
      if (pass !== null) return null
    } else if (pass && isLine(other)) return null
    else if ((pass === false && other.gain === record.gain) || (asFoundPass === false && isLine(other.previous)))
      return other
  }
  return null
}
