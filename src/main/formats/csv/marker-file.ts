import { existsSync } from 'node:fs'
import { csvRow } from '@shared/util/csv'
import { messageOf } from '@shared/util/errors'
import type { Session } from '../../recording/session'
import type { ExportedAnnotation } from '../annotation-list'
import { withExtension } from '../file-names'
import { RowJoiner, splitCells } from '../cells/cells'
import { readText, splitLines } from '../text-file'

const HEADER = ['time_s', 'kind', 'channel', 'label', 'duration_s']
const MAX_BYTES = 64_000_000

/** Markers and beats go in a file of their own, so that the table keeps one row for each sample. */
export const markerPath = (tablePath: string): string => withExtension(tablePath, '.markers.csv')

export const roundedSeconds = (seconds: number): number => Math.round(seconds * 1e9) / 1e9

export function markerText(annotations: readonly ExportedAnnotation[], origin: number): string {
  const rows = annotations.map(({ time, kind, channel, label, duration }) =>
    csvRow([roundedSeconds(time - origin), kind, channel?.name ?? '', channel ? '' : label, duration ?? null]),
  )
  return csvRow(HEADER) + rows.join('')
}

/** Loads the markers that were exported with a table. Beats are detected again. */
export async function readMarkerFile(tablePath: string, session: Session, origin: number): Promise<void> {
  if (!existsSync(markerPath(tablePath))) return
  try {
    const [header, ...lines] = splitLines(await readText(markerPath(tablePath), MAX_BYTES))
    if (header !== HEADER.join()) return
    const dialect = { separator: 'comma' } as const
    const joiner = new RowJoiner(dialect, ({ text }) => {
      const [time, kind, , label = '', duration] = splitCells(text, dialect)
      if (kind !== 'marker' || !Number.isFinite(Number(time))) return
      session.addMarker({
        time: Number(time) - origin,
        label: label.replace(/^'(?=[=+\-@])/, ''),
        duration: Number(duration) || undefined,
      })
    })
    lines.forEach((text, number) => joiner.add({ number, text }))
  } catch (error) {
    session.warn(`The markers were left out: ${messageOf(error)}`)
  }
}
