import type { ControlEntry, Entry } from './entry'
import type { Session } from './session'

/** Each source's settings and its decoder's handover. A closed source ends with the entry that says so. */
export function sourcesInForce(session: Session, time: number): Entry[] {
  return [...session.sources.values()].flatMap((source): Entry[] => {
    const { id: sourceId, entry, closed } = source
    if (!entry) return []
    const handover = source
      .handover()
      .map((chunk): Entry => ({ ...chunk, bytes: new Uint8Array(chunk.bytes), kind: 'bytes', sourceId, time }))
    const ending: Entry[] = closed ? [{ kind: 'link', time, sourceId, state: 'closed', message: '' }] : []
    return [{ ...entry, time }, ...handover, ...ending]
  })
}

/** What the user has set that holds for the whole session, whenever it was set. */
function editsInForce(session: Session, time: number): ControlEntry[] {
  const edits: ControlEntry[] = []
  for (const [channelId, setup] of session.setups) edits.push({ kind: 'setup', time, channelId, setup })
  if (session.note) edits.push({ kind: 'note', time, text: session.note })
  return edits
}

/**
 * The entries that open a recording at `time`, so that it decodes by itself.
 * One that starts in the past gives the `sources` of that moment.
 */
export function inForce(session: Session, time: number, sources = sourcesInForce(session, time)): Entry[] {
  return [...sources, ...editsInForce(session, time)]
}
