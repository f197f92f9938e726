import { z } from 'zod'
import { command } from './contract'

export interface Check {
  readonly id: string
  readonly title: string
  /** `warning`: something is missing that not every job needs, or that has a fallback. */
  readonly status: 'ok' | 'warning' | 'failed'
  readonly detail: string
  /** What to do, with the command where there is one. */
  readonly cure: string | null
}

export const checkComputer = command('doctor.check', z.object({})).returns<Check[]>()

/** For the terminal, and for a bug report. */
export function checksAsText(checks: readonly Check[]): string {
  const width = Math.max(...checks.map(({ title }) => title.length))
  const line = (status: string, title: string, text: string): string =>
    `${status.padEnd(7)}  ${title.padEnd(width)}  ${text}`
  return checks
    .flatMap(({ status, title, detail, cure }) => [line(status, title, detail), ...(cure ? [line('', '', cure)] : [])])
    .join('\n')
}
