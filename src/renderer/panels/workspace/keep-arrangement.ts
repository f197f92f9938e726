import { shallowRef, watch } from 'vue'
import { arrangeWorkspace, resetWorkspace, workspace } from '@shared/api/workspace'
import { UserError } from '@shared/util/errors'
import { call, reachable, useTopic } from '../../host/workbench'
import { plot } from '../../plot/plot-state'
import { showError } from '../../state/errors'
import { panes, trafficLayout } from '../../state/panes'
import { askFirst } from '../../state/question'
import { file, sessionId } from '../../state/session'
import { useQuery } from '../../state/use-query'

/** Takes over the lanes and panes that the workbench has restored, and tells it of each change that the user makes. */
export function keepArrangement(): void {
  const held = useTopic(workspace)
  const taken = shallowRef<{ stamp: string; sessionId: number } | null>(null)

  watch(
    [sessionId, () => held.value?.stamp],
    () => {
      taken.value = null
      if (held.value?.sessionId !== sessionId.value) return
      const { plot: lanes, panes: sizes, traffic, ...origin } = structuredClone(held.value)
      plot.layout = lanes
      Object.assign(panes, sizes)
      Object.assign(trafficLayout, traffic)
      taken.value = origin
    },
    // After the plot has cleared its lanes for a new session.
    { flush: 'post', immediate: true },
  )

  const { error } = useQuery(
    () =>
      reachable.value && taken.value?.sessionId === sessionId.value
        ? { stamp: taken.value.stamp, plot: plot.layout, panes, traffic: trafficLayout }
        : null,
    async (arranged) => arranged && call(arrangeWorkspace, arranged),
  )
  watch(
    error,
    (cause) => cause && reachable.value && showError(new UserError(`The layout is not being kept. ${cause}`)),
  )
}

export async function askAndReset(): Promise<void> {
  await askFirst({
    title: 'Reset the workspace?',
    text: `The lanes, display filters and panel sizes of ${file.value?.name ?? 'the boards on the bench'} go back to how they began. Channel settings and samples stay as they are.`,
    action: 'Reset',
  })
  await call(resetWorkspace, {})
}
