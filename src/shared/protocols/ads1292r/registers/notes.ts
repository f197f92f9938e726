import { withUnit } from '../../../util/format'
import { MUX, type RegisterName } from './description'
import { CHANNELS, isRespirationOn, referenceOf, testSignalMillivolts } from './meaning'
import { type Difference, fieldOf, type KnownValues } from './values'

const RESTART_THE_FILTER: readonly RegisterName[] = ['CONFIG1', 'RESP1', 'RESP2']

/** What follows from settings that are in order. `pending` is what a write would change. */
export function notesOn(values: KnownValues, pending: readonly Difference[] = []): string[] {
  const anyInputIs = (input: number): boolean => CHANNELS.some((channel) => fieldOf(values, `MUX${channel}`) === input)
  const reference = referenceOf(values, null)
  const swing = reference === null ? 'VREF / 2400' : withUnit(testSignalMillivolts(reference), 'mV', 4)
  const restarting = pending.map(({ register }) => register).filter((name) => RESTART_THE_FILTER.includes(name))
  const notes: [applies: boolean, note: string][] = [
    [isRespirationOn(values), 'Respiration is on, so channel 1 cannot carry ECG.'],
    [
      CHANNELS.some((channel) => fieldOf(values, `PD${channel}`) === 1),
      'A channel that is off reads 0, and keeps its place in the frame.',
    ],
    [anyInputIs(MUX.test), `The test signal is ±${swing}, within 2 %.`],
    [anyInputIs(MUX.supply), 'On the supply input, channel 1 reads (AVDD + AVSS) / 2 and channel 2 reads DVDD / 4.'],
    [anyInputIs(MUX.temperature), 'Temperature in °C is (µV − 145,300) / 490 + 25.'],
    [fieldOf(values, 'SINGLE_SHOT') === 1, 'Each START gives one sample only.'],
    [
      fieldOf(values, 'CALIB_ON') === 1,
      'CALIB_ON allows the OFFSETCAL command. Send it again after each change of gain.',
    ],
    [restarting.length > 0, `Writing ${restarting.join(' and ')} restarts the digital filter.`],
  ]
  return notes.filter(([applies]) => applies).map(([, note]) => note)
}
