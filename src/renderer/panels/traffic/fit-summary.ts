const PAYLOAD = /, (?:value|data)=/
const SUBJECT = /(?:^|, )((?:characteristic|descriptor|attribute|atthandle|handle|address|sender)=[^,]*)/
// Of the payload, with its name.
const LEAST_SHOWN = 24

/** A frame's payload comes last. Where `letters` would not reach it, the words before give way, but for whose it is. */
export function fitSummary(summary: string, letters: number): string {
  const start = summary.search(PAYLOAD)
  if (start < 0 || Math.min(summary.length, start + LEAST_SHOWN) <= letters) return summary
  const found = SUBJECT.exec(summary.slice(0, start))
  const end = found ? found.index + found[0].length : start
  if (!found || (end === start && found.index === 0)) return summary
  const front = end < start && end + LEAST_SHOWN <= letters ? summary.slice(0, end) : found[1]
  return `${front} …${summary.slice(start + 1)}`
}
