import { verdictOf, verify } from '../../analysis/pressure/calibration/verification'
import type { Calibration } from '../../model/calibration'
import { UserError } from '../../util/errors'

const GAIN_BITS = 30
const MAX_SUM_BITS = 61
// Even an 8-bit converter gives finer steps than this.
const MAX_GAIN_PER_COUNT = 2
const MICRO = 1e6

/** Users' text inside a C comment can neither end it nor form a trigraph or a line splice. */
const commentText = (text: string): string => text.replace(/[^\w .,:+#()-]/g, '_')

const floatLiteral = (value: number): string => `(${value.toExponential(8)}f)`

/** thousandths = (raw x gain + offset) / 2^shift, with as many bits of gain as 32 hold. */
function fixedPoint(gain: number, offset: number) {
  const bitsOf = (value: number): number => Math.ceil(Math.log2(Math.abs(value) + Number.MIN_VALUE))
  const shift = Math.min(GAIN_BITS - bitsOf(gain), MAX_SUM_BITS - Math.max(0, bitsOf(offset)))
  if (shift < 1) throw new UserError('These coefficients are too large for 32-bit fixed point.')
  const scaled = (value: number): bigint => BigInt(Math.round(value * 2 ** shift))
  return { shift, gain: scaled(gain), offset: scaled(offset) }
}

/** A header for C99 and C++ with the line in floating and in fixed point. */
export function cHeader(calibration: Calibration): string {
  const { gain, offset, unit, sensor, createdAt } = calibration
  // Readings in volts or the like are no use as whole numbers.
  const rawScale = Math.abs(gain) > MAX_GAIN_PER_COUNT ? MICRO : 1
  const fixed = fixedPoint((gain * 1000) / rawScale, offset * 1000)
  return `/* Pressure calibration, written by Vitalbench.
 * Sensor:  ${commentText(sensor) || 'not stated'}
 * Date:    ${commentText(createdAt)}
 * Result:  ${verdictOf(verify(calibration).pass)}${calibration.simulated ? ' (simulated)' : ''}
 * ${commentText(unit)} = raw x gain + offset
 */
#ifndef PRESSURE_CALIBRATION_H
#define PRESSURE_CALIBRATION_H

#include <stdint.h>

#define PRESSURE_GAIN ${floatLiteral(gain)}
#define PRESSURE_OFFSET ${floatLiteral(offset)}

static inline float pressure_from_raw(float raw)
{
    return raw * PRESSURE_GAIN + PRESSURE_OFFSET;
}

#define PRESSURE_RAW_SCALE INT32_C(${rawScale})
#define PRESSURE_SHIFT ${fixed.shift}
#define PRESSURE_GAIN_FIXED (${fixed.gain < 0 ? '-' : ''}INT32_C(${fixed.gain < 0 ? -fixed.gain : fixed.gain}))
#define PRESSURE_OFFSET_FIXED (${fixed.offset < 0 ? '-' : ''}INT64_C(${fixed.offset < 0 ? -fixed.offset : fixed.offset}))

/* Takes the raw reading times PRESSURE_RAW_SCALE. Gives thousandths of ${commentText(unit)}, rounded. */
static inline int32_t pressure_milli_from_raw(int32_t raw)
{
    const int64_t half = INT64_C(1) << (PRESSURE_SHIFT - 1);
    const int64_t sum = (int64_t)raw * PRESSURE_GAIN_FIXED + PRESSURE_OFFSET_FIXED;
    return (int32_t)(sum >= 0 ? (sum + half) >> PRESSURE_SHIFT : -((half - sum) >> PRESSURE_SHIFT));
}

#endif
`
}
