import { exportRows, fetchRowText, type RowFormat } from '@shared/api/traffic'
import { UserError } from '@shared/util/errors'
import { bridge, call } from '../../host/workbench'
import { showError } from '../../state/errors'
import { file, sessionId } from '../../state/session'
import { traffic } from './traffic-state'

// The clipboard takes its text as one string, and those end at 512 million characters.
const MAX_COPIED_CHARACTERS = 450e6

/** Puts the filter's rows [from, to) on the clipboard, and gives their number. `onProgress` may throw to stop it. */
export async function copyRows(
  format: RowFormat,
  { from = 0, to, onProgress }: { from?: number; to?: number; onProgress?: (share: number) => void },
): Promise<number> {
  const request = { sessionId: sessionId.value, filter: traffic.filter, format }
  let [row, end] = [from, to]
  async function gather(): Promise<Blob> {
    const pieces: string[] = []
    let characters = 0
    do {
      const { text, next, total } = await call(fetchRowText, { ...request, from: row, to: end })
      // A live list goes on growing.
      end = Math.min(end ?? total, total)
      row = next
      pieces.push(text)
      if ((characters += text.length) > MAX_COPIED_CHARACTERS)
        throw new UserError('These rows are too many for the clipboard. Export them, or narrow the filter.')
      onProgress?.(row / end)
    } while (row < end)
    return new Blob(pieces, { type: 'text/plain' })
  }
  // Asked for at once, since a browser allows it only just after a click.
  const text = gather()
  const written = navigator.clipboard.write([new ClipboardItem({ 'text/plain': text })])
  written.catch(() => {})
  await text
  await written.catch(() => {
    throw new UserError('The clipboard did not take the rows. Keep this window in front while copying, or export them.')
  })
  return row - from
}

/** False if the user chose no file. The status bar shows the progress from then on. */
export async function saveRows(format: RowFormat): Promise<boolean> {
  const path = await bridge.chooseSavePath(`${file.value?.name.replace(/\.\w+$/, '') ?? 'live'}-traffic.${format}`)
  if (path === null) return false
  call(exportRows, { path, filter: traffic.filter, format })
    .then((paths) => bridge.deliver(paths))
    .catch(showError)
  return true
}
