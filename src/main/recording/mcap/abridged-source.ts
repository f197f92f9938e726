import type { SourceEntry } from '../entry'

const LONGEST_SETTING = 4096

/** The entry as each chunk repeats it: without a setting as long as a module's table of messages. */
export function abridged(entry: SourceEntry): SourceEntry {
  const all = Object.entries(entry.settings)
  const short = all.filter(([, value]) => JSON.stringify(value).length <= LONGEST_SETTING)
  return short.length === all.length ? entry : { ...entry, settings: Object.fromEntries(short) }
}
