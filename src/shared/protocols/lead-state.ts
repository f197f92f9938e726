import { stateKey, type StateKey } from './decoder'

/** A decoder sets this, on the samples' time axis, while its device reports that the electrodes are off. */
export const leadsOffState = stateKey<boolean>('leads-off')

/** The same, while the channel of this name carries the chip's test signal in place of the electrodes'. */
export const testSignalState = (channel: string): StateKey<boolean> => stateKey(`test-signal.${channel}`)
