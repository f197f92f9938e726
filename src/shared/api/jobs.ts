import { z } from 'zod'
import { command, topic } from './contract'

export interface JobSummary {
  readonly id: number
  readonly title: string
  /** From 0 to 1. */
  readonly progress: number
}

/** A message that is not the answer to a user's action. It stays until it is dismissed. */
export interface Notice {
  readonly id: number
  readonly severity: 'error' | 'warning' | 'info'
  readonly message: string
}

export const jobs = topic<readonly JobSummary[]>('jobs', [])
export const notices = topic<readonly Notice[]>('notices', [])
export const cancelJob = command('jobs.cancel', z.object({ id: z.number() })).returns()
export const dismissNotice = command('notices.dismiss', z.object({ id: z.number() })).returns()
