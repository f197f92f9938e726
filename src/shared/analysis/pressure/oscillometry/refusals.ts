import type { Cause, Oscillometry } from './result'

export type Findings = Partial<Oscillometry>

export const refusal = (cause: Cause, message: string): Findings => ({ refusal: { cause, message } })
export const MOVEMENT = refusal('movement', 'Movement: jolts hide the pulses. Keep the arm and the hose still.')
export const IRREGULAR = refusal('irregular', 'The pulse is too irregular: premature beats hide the envelope.')
export const LOST_SAMPLES = refusal('bad-signal', 'Too many samples were lost during the pulses.')
export const NO_PULSES = refusal('no-pulses', 'No pulses were found. Check that the cuff is on an arm and fits snugly.')
export const DROWNED = refusal(
  'no-pulses',
  'No pulses stand out from the noise. Check the sensor, its supply and the pump.',
)
export const SHORT_STEPS = refusal(
  'too-fast',
  'The steps are too short for this pulse. Hold each for two beats or more once it has settled.',
)

export const tooCoarse = (mmHg: number): Findings =>
  refusal('bad-signal', `The signal is too coarse for these pulses: it moves in steps of ${mmHg.toPrecision(2)} mmHg.`)

export const tooFast = (mmHgPerSecond: number): Findings =>
  refusal('too-fast', `The ramp is too fast: ${mmHgPerSecond.toFixed(0)} mmHg/s. Aim for 2 to 5 mmHg/s.`)
