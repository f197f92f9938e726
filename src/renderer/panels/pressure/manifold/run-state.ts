import { computed, onScopeDispose, ref, watch } from 'vue'
import { type ManifoldStatus, manifoldStatus } from '@shared/api/pressure/manifold'
import { call } from '../../../host/workbench'
import { type Query, useQuery } from '../../../state/use-query'
import { chime } from './point-sound'
import { setup } from './setup-state'

const EVERY_MS = 250
const isShown = ref(false)
const ticks = ref(0)

// Outside any component, so that points are heard while the plot or another tool is in front.
const query = useQuery(
  () => ticks.value,
  () => call(manifoldStatus, {}),
)
const isWanted = computed(() => isShown.value || !!query.result.value?.advice)
watch(isWanted, (wanted, _, onCleanup) => {
  const timer = wanted ? setInterval(() => ticks.value++, EVERY_MS) : undefined
  onCleanup(() => clearInterval(timer))
})

watch(query.result, (run, before) => {
  if (!setup.sound || !run?.advice || !before?.advice) return
  if (run.complete && !before.complete) chime('done')
  else if (run.points.length > before.points.length) chime('point')
})

/** The run, kept fresh while the caller is mounted. */
export function useRun(): Query<ManifoldStatus | null> {
  isShown.value = true
  query.refresh()
  onScopeDispose(() => (isShown.value = false))
  return query
}
