import { detectForm } from '@shared/protocols/stm32-ecg/fields'
import { MAX_COUNT } from '@shared/protocols/stm32-ecg/protocol'
import { plural } from '@shared/util/format'
import { type Claim, type Heard, meanStep } from '../recognition'

const WINDOW_BYTES = 200
// Digits have no marks of their own, so nearly all must fit, and they must form a signal.
const MIN_SHARE = 0.9
const MIN_SAMPLES = 24
const MIN_DISTINCT = 4
const MAX_MEAN_STEP = 400

export function recognise({ bytes, decode }: Heard): Claim[] {
  const form = detectForm(bytes.subarray(-WINDOW_BYTES))?.form
  if (form === undefined) return []
  const { channels, rejectedBytes } = decode()
  const values = channels.at(0)?.values ?? []
  const share = 1 - rejectedBytes / bytes.length
  if (share < MIN_SHARE || values.length === 0) return []
  const evidence = `${plural(values.length, 'count')} from 0 to ${MAX_COUNT}`
  // Any sketch may print one count a line.
  if (form === 'lines') return [{ strength: 'enough', share, evidence, secondChoice: 'possible' }]
  const leadsOff = values.every((value) => value === MAX_COUNT)
  const isSignal = leadsOff || (new Set(values).size >= MIN_DISTINCT && meanStep(values) <= MAX_MEAN_STEP)
  return [
    {
      strength: isSignal && values.length >= MIN_SAMPLES ? 'sure' : 'hint',
      share,
      evidence: `${evidence} in fields of ${form} bytes`,
      doubt: bytes.includes(0) ? undefined : 'They are bare digits, which another board may send too.',
      outranks: ['text'],
    },
  ]
}
