import type { Connection } from '@shared/api/sources'
import type { z } from 'zod'
import type { Reading } from '@shared/model/reading'
import type { ChannelMarks, MarkFinder } from '../formats/format'
import type { Block, Channel } from '../recording/channel'
import type { TimeSpan } from '../recording/common-span'
import type { ControlEntry } from '../recording/entry'
import { Follower } from '../recording/follower'
import type { Session } from '../recording/session'
import { type Cancel, type Clock, systemClock } from '../system/clock'
import { explainError } from '../system/file-errors'
import { JsonStore } from '../system/json-store'
import { Listeners } from '../system/listeners'
import { Activity } from './activity'
import { ApiRouter } from './api-router'
import { DataFolder } from './data-folder'
import { Followers } from './followers'
import { LiveBench } from './live/live-bench'
import type { Replay } from './replay'

/** A session at a moment. */
export interface View {
  readonly session: Session
  /** The replay position, or the newest sample when live. */
  readonly position: number
  /** Seconds since a source's last samples came. Always 0 in replay, where `position` tells the age. */
  readonly silence: (sourceId: string) => number
  readonly live: boolean
}

/** A part of the workbench: handles its commands and publishes its topics. May give its clean-up. */
export type Feature = (workbench: Workbench) => void | (() => void | Promise<void>)

const TICK_SECONDS = 0.1
const TICKS_PER_COUNTER_UPDATE = { moving: 5, paused: 20 }
const MAX_REMEMBERED_FAULTS = 100

/** The core, which knows no instrument. With its features it implements the shared API; hosts carry calls to `api`. */
export class Workbench {
  readonly api = new ApiRouter()
  readonly activity = new Activity(this.api)
  readonly folder: DataFolder
  readonly live: LiveBench
  /** The opened file. While there is one the window shows it, and acquisition continues in the background. */
  replay: Replay | null = null
  /** How many files are being read to take its place. */
  opening = 0
  /** Ten times a second, and at once after `refresh`: the time to publish topics. */
  readonly onTick = new Listeners()
  /** Whether this tick is one for digits that change all the time. Each update has the window lay out and paint again. */
  countersDue = true
  readonly readingProviders: ((view: View) => Reading[])[] = []
  /** Settings that a device gets when it is connected, over those that were chosen. */
  readonly settingProviders: ((connection: Connection) => Connection['settings'])[] = []
  /** Beats and the like within [from, to], at most `limit` of them, for the plot. */
  readonly markProviders: ((channel: Channel, from: number, to: number, limit: number) => ChannelMarks[])[] = []
  /** The same for an export, which waits until all within its span are found. */
  readonly markFinders: MarkFinder[] = []
  /** Channels that the plot draws in place of others, such as filtered copies. */
  readonly displayed = new WeakMap<Channel, Channel>()
  /** Channels from outside the session, on its time axis, which only the plot and the spectrum may read. */
  readonly overlayProviders: (() => readonly Channel[])[] = []
  /** What the plot showed last, if it was following the newest sample or the replay position. */
  followedSpan: TimeSpan | null = null
  /** The window holds the live plot still, so the counters around it can be slower too. */
  plotPaused = false
  /** Work that quitting or sleep would cut short: each gives its name, such as "the logging run", or null. */
  readonly workProviders: (() => string | null)[] = [() => this.live.recorder && 'the recording']
  readonly followers = new Followers((error) => this.report(error))

  private readonly cleanUps: ReturnType<Feature>[]
  private readonly reportedFaults = new Set<string>()
  private closing: Promise<void> | null = null

  constructor(
    dataFolder: string,
    features: readonly Feature[],
    readonly clock: Clock = systemClock,
  ) {
    this.folder = new DataFolder(dataFolder)
    this.live = new LiveBench(clock, { cacheFolder: this.folder.path('cache'), holdsHistory: true })
    this.live.onWarning.add((message) => this.activity.notify('warning', message))
    this.live.onRecordingFailed.add((error) => this.report(error))

    let ticks = 0
    const tick = (): void =>
      this.refresh(++ticks % TICKS_PER_COUNTER_UPDATE[this.plotPaused ? 'paused' : 'moving'] === 0)
    this.cleanUps = [clock.every(TICK_SECONDS, tick), ...features.map((feature) => feature(this))]
    this.refresh()
  }

  get liveView(): View {
    const { session } = this.live
    const silence = (sourceId: string): number => this.live.now() - (this.live.sources.get(sourceId)?.heardAt ?? 0)
    return { session, position: session.end, silence, live: true }
  }

  /** What the window shows. */
  get view(): View {
    return this.replay
      ? { session: this.replay.session, position: this.replay.position, silence: () => 0, live: false }
      : this.liveView
  }

  get sessions(): Session[] {
    return this.replay ? [this.live.session, this.replay.session] : [this.live.session]
  }

  get overlays(): Channel[] {
    return this.overlayProviders.flatMap((provider) => provider())
  }

  get unfinishedWork(): string[] {
    return this.workProviders.flatMap((provider) => provider() ?? [])
  }

  readings(view: View): Reading[] {
    return this.readingProviders.flatMap((provider) => this.guard(() => provider(view)) ?? [])
  }

  /** Feeds `consume` all of the channel, old and new, until `stop` or the end of the session. */
  follow(session: Session, channel: Channel, consume: (block: Block) => void): { follower: Follower; stop: Cancel } {
    const follower = new Follower(channel, consume)
    const stop = (): void => {
      this.followers.remove(follower)
      stopListening()
    }
    const stopListening = session.onClose.add(stop)
    this.followers.add(follower)
    return { follower, stop }
  }

  /** Changes the session that is shown, and keeps the change: in the running recording, or beside the opened one. */
  annotate(entry: ControlEntry): void {
    if (this.replay) this.replay.edit(entry, 'for good')
    else this.live.annotate(entry)
    this.view.session.formulas.update()
    this.refresh()
  }

  show(replay: Replay | null): void {
    this.replay?.session.close()
    this.replay = replay
    this.refresh()
  }

  /** A document in the data folder. A damaged one is set aside, and the user is told. */
  store<Value extends { version: number }>(name: string, schema: z.ZodType<Value>, initial: Value): JsonStore<Value> {
    return new JsonStore(this.folder.path(name), schema, initial, (message) => this.activity.notify('warning', message))
  }

  report(error: unknown): void {
    this.activity.notify('error', explainError(error))
  }

  refresh(countersDue = true): void {
    this.countersDue = countersDue
    this.guard(() => this.followers.pump())
    this.activity.publishJobs()
    this.onTick.emitGuarded((listener) => this.guard(listener))
  }

  /** Ends every file. It may be called again, as when the system shuts down while the user quits. */
  close(): Promise<void> {
    return (this.closing ??= this.finish())
  }

  /** A fault in one feature must not stop a recording or the alarms. A fault that repeats is reported once. */
  private guard<Result>(work: () => Result): Result | undefined {
    try {
      return work()
    } catch (error) {
      const message = explainError(error)
      if (!this.reportedFaults.has(message)) this.report(error)
      if (this.reportedFaults.size < MAX_REMEMBERED_FAULTS) this.reportedFaults.add(message)
    }
  }

  private async finish(): Promise<void> {
    this.activity.cancelAll()
    await this.live.stop()
    for (const cleanUp of this.cleanUps) await Promise.resolve(cleanUp?.()).catch((error) => this.report(error))
    for (const session of this.sessions) session.close()
    this.folder.release()
  }
}
