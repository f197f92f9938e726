import { computed, type ComputedRef, type Ref, ref, watchEffect } from 'vue'
import type { TrafficPage, TrafficRow } from '@shared/api/traffic'
import type { Arrangement } from '@shared/api/workspace'
import { clamp } from '@shared/util/clamp'
import { formatClock, formatDuration } from '@shared/util/format'
import { trafficLayout } from '../../state/panes'
import { file, hasTimeAxis, session, sources, sourceTitle } from '../../state/session'
import { traffic, trafficIsMain } from './traffic-state'

type ColumnId = keyof Arrangement['traffic']['widths']

export interface Column {
  readonly id: ColumnId
  readonly title: string
  readonly about?: string
  readonly pixels: number
  readonly number?: boolean
  readonly text: (row: TrafficRow) => string
}

export const COLUMN_PIXELS = { least: 24, most: 600 }
const [DIGIT_PIXELS, LETTER_PIXELS] = [7.2, 6.2]

function sourceName({ sourceId }: TrafficRow): string {
  const source = sources.value.find(({ id }) => id === sourceId)
  if (!source) return ''
  const hasTwin = sources.value.some((other) => other !== source && other.device === source.device)
  return hasTwin ? `${source.id}, ${source.label}` : sourceTitle(source)
}

const timeText = ({ time }: Pick<TrafficRow, 'time'>): string => (Number.isNaN(time) ? '' : formatClock(time, 4))

function sinceText({ since }: TrafficRow): string {
  const seconds = Number(since.toFixed(6))
  return Number.isNaN(seconds) ? '' : seconds === 0 ? '0' : formatDuration(seconds)
}

const fitting = (text: string, least: number): number => Math.max(least, Math.ceil(text.length * DIGIT_PIXELS) + 10)

/** Those before the summary, which takes the rest. A column that would be empty is left out. */
export function useColumns(page: Ref<TrafficPage | undefined>): ComputedRef<Column[]> {
  // It only grows, so that the summaries stand still while the rows scroll.
  const longestName = ref(0)
  watchEffect(() => {
    const lengths = page.value?.rows.map(({ name, severity }) => name.length + (severity ? 2 : 0)) ?? []
    longestName.value = Math.max(longestName.value, ...lengths)
  })
  return computed(() => {
    const isCramped = !trafficIsMain.value && traffic.picked !== null
    const namePixels = clamp(
      Math.round(LETTER_PIXELS * longestName.value) + 12,
      trafficIsMain.value ? 200 : 70,
      isCramped ? 130 : 280,
    )
    const { events = 0, end = 0 } = session.value ?? {}
    const timed = !file.value || hasTimeAxis.value || !!page.value?.rows.some(({ time }) => !Number.isNaN(time))
    const usual: (Column | false)[] = [
      (trafficIsMain.value || !timed) && {
        id: 'row',
        title: 'No.',
        pixels: fitting(String(events), 40),
        number: true,
        text: ({ index }) => String(index + 1),
      },
      timed && {
        id: 'time',
        title: 'Time',
        pixels: fitting(timeText({ time: end }), 60),
        number: true,
        text: timeText,
      },
      timed &&
        !isCramped && {
          id: 'since',
          title: 'Δ time',
          about: 'Time since the row above',
          pixels: 66,
          number: true,
          text: sinceText,
        },
      sources.value.length > 1 && { id: 'source', title: 'Source', pixels: 130, text: sourceName },
      { id: 'direction', title: 'Dir.', pixels: 32, text: ({ direction }) => direction?.toUpperCase() ?? '' },
      { id: 'name', title: 'Name', pixels: namePixels, text: ({ name }) => name },
    ]
    return usual
      .filter((column) => column !== false)
      .map((column) => ({ ...column, pixels: trafficLayout.widths[column.id] ?? column.pixels }))
  })
}

/** About how many fit in what the columns leave of the table's width. */
export const summaryLetters = (width: number, columns: readonly Column[]): number =>
  columns.reduce((left, { pixels }) => left - pixels, width) / LETTER_PIXELS

/** Null gives the usual width. */
export function resizeColumn(id: ColumnId, pixels: number | null): void {
  if (pixels === null) Reflect.deleteProperty(trafficLayout.widths, id)
  else trafficLayout.widths[id] = Math.round(clamp(pixels, COLUMN_PIXELS.least, COLUMN_PIXELS.most))
}
