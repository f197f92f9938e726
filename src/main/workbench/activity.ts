import { cancelJob, dismissNotice, jobs, type Notice, notices } from '@shared/api/jobs'
import { Job } from '../system/job'
import type { ApiRouter } from './api-router'

const MAX_NOTICES = 5

/** The long jobs and the notices that the window shows. */
export class Activity {
  private readonly running = new Map<number, { title: string; job: Job }>()
  private notices: Notice[] = []
  private nextId = 1

  constructor(private readonly api: ApiRouter) {
    api.handle(cancelJob, ({ id }) => this.running.get(id)?.job.cancel())
    api.handle(dismissNotice, ({ id }) => this.showNotices(this.notices.filter((notice) => notice.id !== id)))
  }

  /** Shows `work` with its progress and a button that cancels it. */
  async run<Result>(title: string, work: (job: Job) => Promise<Result>): Promise<Result> {
    const id = this.nextId++
    const job = new Job()
    this.running.set(id, { title, job })
    try {
      return await work(job)
    } finally {
      this.running.delete(id)
      this.publishJobs()
    }
  }

  notify(severity: Notice['severity'], message: string): void {
    const others = this.notices.filter((notice) => notice.message !== message)
    this.showNotices([...others, { id: this.nextId++, severity, message }].slice(-MAX_NOTICES))
  }

  publishJobs(): void {
    this.api.publish(
      jobs,
      [...this.running].map(([id, { title, job }]) => ({ id, title, progress: job.progress })),
    )
  }

  cancelAll(): void {
    for (const { job } of this.running.values()) job.cancel()
  }

  private showNotices(shown: Notice[]): void {
    this.notices = shown
    this.api.publish(notices, shown)
  }
}
