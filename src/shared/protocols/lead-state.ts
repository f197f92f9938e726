import { stateKey } from './decoder'

/** A decoder sets this, on the samples' time axis, while its device reports that the electrodes are off. */
export const leadsOffState = stateKey<boolean>('leads-off')
