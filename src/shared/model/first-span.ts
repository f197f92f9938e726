import type { ChannelSummary, Role } from './channel'

type Signal = Pick<ChannelSummary, 'role' | 'sampleRate'>

const USUAL_SECONDS = 10
const ROLE_SECONDS: Readonly<Record<Role, number | null>> = { ecg: 10, ppg: 10, resp: 60, pressure: 60, none: null }
const ROUND_SPANS = [
  0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600,
]
// A span should hold enough samples to show a shape, and not so many that it is a solid band.
const FEWEST_SAMPLES = 50
const MOST_SAMPLES = 100_000
// A file that is not much longer than its span is shown whole, and so is a cuff's run.
const WHOLE_WITHIN_SPANS = 1.5
const WHOLE_PRESSURE_SECONDS = 300

function spanOf({ role, sampleRate }: Signal): number {
  const wanted = ROLE_SECONDS[role] ?? USUAL_SECONDS
  if (sampleRate === null) return wanted
  const [shortest, longest] = [FEWEST_SAMPLES / sampleRate, MOST_SAMPLES / sampleRate]
  if (wanted < shortest) return ROUND_SPANS.find((span) => span >= shortest) ?? 3600 * Math.ceil(shortest / 3600)
  return wanted > longest && role === 'none' ? (ROUND_SPANS.findLast((span) => span <= longest) ?? longest) : wanted
}

/** The seconds to show at first: those that suit the quickest signal with a role. A file also gives its `length`. */
export function firstSpan(signals: readonly Signal[], length?: number): number {
  const withRole = signals.filter(({ role }) => role !== 'none')
  const deciding = withRole.length > 0 ? withRole : signals
  const span = deciding.length > 0 ? Math.min(...deciding.map(spanOf)) : USUAL_SECONDS
  const isPressure = withRole.length > 0 && withRole.every(({ role }) => role === 'pressure')
  return length && length <= Math.max(WHOLE_WITHIN_SPANS * span, isPressure ? WHOLE_PRESSURE_SECONDS : 0)
    ? length
    : span
}
