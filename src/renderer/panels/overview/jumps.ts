import { computed, shallowRef, watch } from 'vue'
import { findLandmark, type Landmark, type LandmarkKind } from '@shared/api/overview'
import { call } from '../../host/workbench'
import { isInView, reveal, seek, viewEnd } from '../../plot/navigation'
import { plot } from '../../plot/plot-state'
import { channels, file, hasTimeAxis, position, session, sessionId } from '../../state/session'

// Lets a search include what lies exactly on its starting point.
const HAIR_SECONDS = 1e-9
const NONE_SHOWN_MS = 3000

const reached = shallowRef<Landmark | null>(null)
/** Says that the last jump found nothing. */
export const nothingFound = shallowRef('')
let nothingTimer = 0
let jumping: Promise<unknown> = Promise.resolve()

/** A file with no traces has only the replay position to move. */
export const movesPositionOnly = computed(() => file.value !== null && channels.value.length === 0)

/** The landmark last jumped to, for as long as the view stays there. */
export const landmark = computed(() => {
  if (!reached.value) return null
  const { time } = reached.value
  const isThere = movesPositionOnly.value ? position.value === Math.min(time, session.value?.end ?? 0) : isInView(time)
  return isThere ? reached.value : null
})

watch([sessionId, () => session.value?.markers], () => (reached.value = null))

function startingPoint(direction: 1 | -1): number {
  if (landmark.value) return landmark.value.time
  if (movesPositionOnly.value) return position.value - direction * HAIR_SECONDS
  return direction > 0 ? viewEnd() - plot.span - HAIR_SECONDS : viewEnd() + HAIR_SECONDS
}

async function jumpNow(direction: 1 | -1, kinds: LandmarkKind[]): Promise<void> {
  if (!hasTimeAxis.value) return
  const asked = sessionId.value
  const found = await call(findLandmark, { time: startingPoint(direction), direction, kinds })
  if (asked !== sessionId.value) return
  nothingFound.value = found ? '' : `No ${direction > 0 ? 'later' : 'earlier'} ${kinds.join(' or ')}.`
  clearTimeout(nothingTimer)
  nothingTimer = window.setTimeout(() => (nothingFound.value = ''), NONE_SHOWN_MS)
  if (!found) return
  reached.value = found
  if (movesPositionOnly.value) await seek(found.time)
  else reveal(found.time)
}

/** Goes to the next or the previous landmark. Quick presses queue up, so that each is a step. */
export function jump(direction: 1 | -1, kinds: LandmarkKind[] = ['marker', 'problem']): Promise<void> {
  const done = jumping.then(() => jumpNow(direction, kinds))
  jumping = done.catch(() => {})
  return done
}
