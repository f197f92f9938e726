import type { GattControls } from './controls'

const KPA_PER_MMHG = 0.133322
const NOT_A_NUMBER = [0xff, 0x07]
const NOT_ON_THE_USER = 1 << 11

const u16 = (value: number): number[] => [value & 0xff, (value >> 8) & 0xff]
const sfloat = (value: number, decimals = 0): number[] =>
  u16((-decimals << 12) | (Math.round(value * 10 ** decimals) & 0xfff))
const pressure = (mmHg: number, inKpa: boolean): number[] => (inKpa ? sfloat(mmHg * KPA_PER_MMHG, 1) : sfloat(mmHg))

export function heartRateValue({ heartRate, contactLost }: GattControls, intervals: readonly number[]): number[] {
  if (contactLost) return [0x04, 0]
  const counts = intervals.flatMap((seconds) => u16(Math.round(1024 * seconds)))
  return [counts.length > 0 ? 0x16 : 0x06, Math.round(heartRate), ...counts]
}

/** `statusFlag` announces the device status, and differs between the spot check and the continuous value. */
export function oximeterValue({ spo2, heartRate, contactLost }: GattControls, statusFlag: number): number[] {
  if (contactLost) return [statusFlag, ...NOT_A_NUMBER, ...NOT_A_NUMBER, ...u16(NOT_ON_THE_USER), 0]
  return [statusFlag, ...sfloat(spo2), ...sfloat(heartRate), 0, 0, 0]
}

export function cuffValue({ otherUnits }: GattControls, mmHg: number): number[] {
  return [Number(otherUnits), ...pressure(mmHg, otherUnits), ...NOT_A_NUMBER, ...NOT_A_NUMBER]
}

export function bloodPressureValue({ systolic, diastolic, heartRate, otherUnits }: GattControls): number[] {
  const pressures = [systolic, diastolic, (systolic + 2 * diastolic) / 3].flatMap((mmHg) => pressure(mmHg, otherUnits))
  return [0x14 | Number(otherUnits), ...pressures, ...sfloat(heartRate), 0, 0]
}

export function temperatureValue({ otherUnits }: GattControls, celsius: number): number[] {
  const hundredths = Math.round(100 * (otherUnits ? celsius * 1.8 + 32 : celsius))
  return [0x04 | Number(otherUnits), ...u16(hundredths), 0, 0xfe, 6]
}

/** The mistakes of the faulty sensor, by characteristic. */
export const FAULTY_VALUES: Readonly<Record<string, (controls: GattControls, second: number) => number[]>> = {
  // Contact without its support bit; and now and then the RR flag with no interval.
  '2a37': ({ heartRate }, second) => [second % 8 === 7 ? 0x12 : 0x02, Math.round(heartRate)],
  // The pressures swapped, a reserved flag, 30 February, and a user with no flag.
  '2a35': ({ systolic, diastolic }) => [
    ...[0x42, ...sfloat(diastolic), ...sfloat(systolic), ...NOT_A_NUMBER],
    ...[...u16(2026), 2, 30, 12, 0, 0, 1],
  ],
}
