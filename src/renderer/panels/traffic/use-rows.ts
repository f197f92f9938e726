import { computed, onScopeDispose, ref, watch } from 'vue'
import { fetchTraffic, findFault, setBookmark, type TrafficRow } from '@shared/api/traffic'
import { call } from '../../host/workbench'
import { follow, isInView, lookAt, reveal } from '../../plot/navigation'
import { hasPlot, plot } from '../../plot/plot-state'
import { file, position, session } from '../../state/session'
import { useQuery } from '../../state/use-query'
import { traffic, trafficIsMain } from './traffic-state'

const NOTICE_MS = 3000

/** The rows in view, and the ways to move through them. The plot keeps to their time, and they to the plot's. */
export function useRows() {
  const count = ref(1)
  /** The first row in view; null while following the newest events or the plot. */
  const offset = ref<number | null>(null)
  /** The event to keep in view while `offset` is null, so that a change of filter shows its neighbours. */
  const around = ref(traffic.picked)
  /** The right edge of the plot, where that is not the newest moment. */
  const edge = computed(() => (file.value ? position.value : trafficIsMain.value && hasPlot.value ? plot.end : null))
  const following = computed(
    () => offset.value === null && around.value === null && (!!file.value || edge.value === null),
  )

  const { result: page, refresh } = useQuery(
    () => {
      const { events, markers } = session.value ?? {}
      return [traffic.filter, offset.value, around.value, count.value, edge.value, events, markers, plot.revision]
    },
    () =>
      call(fetchTraffic, {
        filter: traffic.filter,
        offset: offset.value,
        around: around.value,
        until: file.value ? null : edge.value,
        count: Math.min(500, count.value),
      }),
  )
  watch(page, (latest) => latest && latest.searched < 1 && refresh())

  let scrolled = false
  const first = computed({
    get: () => offset.value ?? page.value?.offset ?? 0,
    set(row) {
      scrolled = true
      offset.value = row
    },
  })

  function showAround(index: number | null): void {
    offset.value = null
    around.value = index
  }
  watch(
    () => traffic.filter,
    () => showAround(traffic.picked),
  )
  watch(
    () => traffic.picked,
    (picked) => picked === null || page.value?.rows.some(({ index }) => index === picked) || showAround(picked),
  )

  // The plot also moves at the table's own wish, and that must not scroll the table.
  let askedTime = NaN
  watch(edge, () => (hasPlot.value && isInView(askedTime)) || showAround(null))
  watch(page, (latest) => {
    const time = latest?.rows.at(Math.floor(latest.rows.length / 2))?.time ?? NaN
    if (!scrolled || latest?.offset !== offset.value) return
    scrolled = false
    if (!trafficIsMain.value || !hasPlot.value || Number.isNaN(time)) return
    askedTime = time
    if (!isInView(time)) lookAt(time + plot.span / 2)
  })
  watch(
    () => plot.cursors[0],
    async (time) => {
      if (time === null || time === askedTime || !trafficIsMain.value) return
      askedTime = time
      const { rows } = await call(fetchTraffic, { filter: traffic.filter, offset: null, until: time, count: 1 })
      if (rows.length > 0 && askedTime === time) showAround((traffic.picked = rows[0].index))
    },
  )

  function pick(row: TrafficRow | undefined): void {
    if (!row) return
    offset.value ??= first.value
    traffic.picked = row.index
    askedTime = row.time
    if (hasPlot.value) reveal(row.time)
  }

  function goToRow(row: TrafficRow): void {
    pick(row)
    showAround(row.index)
  }

  function toggleFollowing(): void {
    if (following.value) return void (offset.value = first.value)
    askedTime = NaN
    showAround(null)
    if (!file.value && trafficIsMain.value) follow()
  }

  async function step(rows: number): Promise<void> {
    const at = page.value?.rows.findIndex(({ index }) => index === traffic.picked) ?? -1
    const wanted = Math.max(0, first.value + (at < 0 ? 0 : at + rows))
    const next = await call(fetchTraffic, { filter: traffic.filter, offset: wanted, count: 1 })
    offset.value = Math.min(next.offset, Math.max(first.value, next.offset - count.value + 1))
    pick(next.rows.at(0))
  }

  /** What the last action has to tell, for a moment. */
  const notice = ref('')
  let noticeTimer = 0
  function tell(text: string): void {
    notice.value = text
    clearTimeout(noticeTimer)
    if (text) noticeTimer = window.setTimeout(() => (notice.value = ''), NOTICE_MS)
  }
  onScopeDispose(() => clearTimeout(noticeTimer))
  watch(
    () => traffic.filter,
    () => tell(''),
  )

  async function jumpNow(direction: 1 | -1): Promise<void> {
    // With no row picked, the search covers all: from the first row on, or from the last one back.
    const from = traffic.picked ?? (direction > 0 ? -1 : Number.MAX_SAFE_INTEGER)
    const row = await call(findFault, { filter: traffic.filter, from, direction })
    const which = traffic.picked === null ? '' : direction > 0 ? 'later ' : 'earlier '
    tell(row ? '' : `No ${which}finding${traffic.filter.trim() && ' matches'}.`)
    if (row) goToRow(row)
  }
  let jumping: Promise<unknown> = Promise.resolve()
  /** Quick presses queue up, so that each is a step. */
  function jump(direction: 1 | -1): Promise<void> {
    const done = jumping.then(() => jumpNow(direction))
    jumping = done.catch(() => {})
    return done
  }

  /** The picked row and its place in the list, once the jumps have ended. Null if the filter hides it. */
  async function pickedRow(): Promise<{ row: TrafficRow; place: number } | null> {
    await jumping
    const { filter, picked } = traffic
    if (picked === null) return null
    const { rows, offset: place } = await call(fetchTraffic, { filter, offset: null, around: picked, count: 1 })
    return rows.at(0)?.index === picked ? { row: rows[0], place } : null
  }

  async function bookmark(row: TrafficRow | undefined): Promise<void> {
    if (!row) return
    await call(setBookmark, { index: row.index, on: row.bookmark === undefined })
    plot.revision++
  }

  return {
    page,
    first,
    count,
    following,
    notice,
    tell,
    pick,
    pickedRow,
    goToRow,
    step,
    jump,
    bookmark,
    toggleFollowing,
  }
}
