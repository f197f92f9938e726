import type { SavedBoard } from '@shared/api/boards'
import type { DeviceMatch } from '@shared/api/detect'
import type { Device } from '../../devices/device'
import type { Claim } from '../../devices/recognition'
import { allDevices } from '../../devices/registry'
import { runTrial } from './trial'

/** Four of the longest frames that a description may have. */
export const JUDGED_BYTES = 16_384
const MIN_TAIL_BYTES = 64

export type Candidate = Claim & DeviceMatch

/** What the devices make of some bytes. */
export interface Ranking {
  /** The part that was judged. */
  readonly bytes: Uint8Array
  readonly best: Candidate | null
  /** As good a case as the best, for all that the bytes show. */
  readonly rivals: readonly Candidate[]
  readonly all: readonly Candidate[]
}

function candidatesOf(device: Device, bytes: Uint8Array, savedBoards: readonly SavedBoard[]): Candidate[] {
  const decode = (settings = {}) => runTrial(device, settings, bytes)
  return (device.recognise?.({ bytes, savedBoards, decode }) ?? []).map((claim) => ({
    ...claim,
    device: device.id,
    name: claim.name ?? device.id,
    title: claim.title ?? device.title,
    settings: claim.settings ?? {},
    baudRate: claim.baudRate ?? device.baudRate ?? undefined,
  }))
}

const merit = ({ strength, doubt, share }: Claim): number => (strength === 'sure' ? 4 : 0) + (doubt ? 0 : 2) + share

function rank(bytes: Uint8Array, savedBoards: readonly SavedBoard[]): Ranking {
  const all = allDevices.flatMap((device) => candidatesOf(device, bytes, savedBoards))
  const answers = all.filter(({ strength, secondChoice }) => strength !== 'hint' && !secondChoice)
  const [best = null, ...rivals] = answers
    .filter((one) => !answers.some((other) => other.outranks?.includes(one.name) && other.name !== one.name))
    .sort((one, other) => merit(other) - merit(one))
  return { bytes, best, rivals, all }
}

/** Asks every device. A greeting, a boot loader or stale bytes may come first, so the later half gets its own chance. */
export function identify(heard: Uint8Array, savedBoards: readonly SavedBoard[]): Ranking {
  const bytes = heard.subarray(-JUDGED_BYTES)
  if (bytes.length === 0) return { bytes, best: null, rivals: [], all: [] }
  const whole = rank(bytes, savedBoards)
  if (whole.best || bytes.length < 2 * MIN_TAIL_BYTES) return whole
  const tail = rank(bytes.subarray(bytes.length >> 1), savedBoards)
  return tail.best?.strength === 'sure' ? tail : whole
}
