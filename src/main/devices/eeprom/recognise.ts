import { textShare } from '@shared/util/bytes'
import { plural } from '@shared/util/format'
import { type Claim, type Heard, MIN_SHARE } from '../recognition'

const SURE_OPERATIONS = 4

export function recogniseOperations({ bytes, decode }: Heard): Claim[] {
  if (textShare(bytes) < MIN_SHARE) return []
  const { events, rejectedBytes } = decode()
  const operations = events.filter(({ type }) => type === 'eeprom').length
  const share = 1 - rejectedBytes / bytes.length
  if (operations === 0 || share < MIN_SHARE) return []
  const evidence = `${plural(operations, 'operation')} on an EEPROM`
  // Addresses and values read as numbers, and the original sketch prints nothing but digits.
  return [
    { strength: operations >= SURE_OPERATIONS ? 'sure' : 'enough', share, evidence, outranks: ['text', 'stm32-ecg'] },
  ]
}
