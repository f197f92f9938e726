import { valueOn } from '@shared/analysis/linear-fit'
import {
  findHolds,
  type HoldOptions,
  type Holds,
  MAX_HOLDS,
} from '@shared/analysis/pressure/calibration/holds/find-holds'
import { endOf } from '@shared/analysis/pressure/calibration/holds/plateaus'
import { holdWarnings, tooFewHolds } from '@shared/analysis/pressure/calibration/holds/sensor-points'
import { StandingPoints } from '@shared/analysis/pressure/calibration/holds/standing-points'
import { binsIn, BINS_PER_SECOND, Signal, Trace } from '@shared/analysis/pressure/calibration/holds/trace'
import type { ManifoldStatus } from '@shared/api/pressure/manifold'
import { FAR_OFF_MMHG } from '@shared/model/pressure'
import type { SensorOutcome } from '@shared/reports/pressure/summary'
import { median } from '@shared/util/averages'
import { UserError } from '@shared/util/errors'
import { formatDuration } from '@shared/util/format'
import type { Channel } from '../../../recording/channel'
import type { Session } from '../../../recording/session'
import type { Job } from '../../../system/job'
import type { LiveBench } from '../../../workbench/live/live-bench'
import { WINDOW_SECONDS } from '../gauge'
import { gainWarnings } from '../records/earlier'
import { adviceOn, COMPLETE, nextStep, pressureNow } from './advice'
import { MAX_RUN_SECONDS, readTraces, type ReferenceChannel, spanAroundSending } from './channels'
import { LiveFeed } from './live-feed'
import { outcomesOf, procedureOf, type RunFacts } from './outcomes'

const RESUMED = 'A rig was connected again, and the points so far were kept. Cancel if its sensors were changed.'
const FULL = `A run takes at most ${MAX_HOLDS} points and ${formatDuration(MAX_RUN_SECONDS)}. Save it, and start another.`
/** The holds are found again once the traces have grown by a bin, and by this share. */
const GROWTH = 1 / 2000

/** Sensors on one manifold, calibrated against a channel or typed pressures, live or from a file. */
export class ManifoldRun {
  /** What was stored. No more points are taken then. */
  saved: SensorOutcome[] | null = null
  /** The user is about to save what is shown, so the points stay as they are. */
  saving = false
  private readonly sensors
  private file: string | null = null
  private readonly remarks: string[] = []
  /** Its file holds a command that gave a board its coefficients. */
  private isSplit = false
  private feeds: LiveFeed[] = []
  private seconds = 0
  private typed: { bin: number; reference: number }[] = []
  private readonly removed: number[] = []
  private readonly memory: HoldOptions['memory'] = new Map()
  private readonly standing = new StandingPoints()
  private found: { holds: Holds; bin: number } | null = null

  constructor(
    public facts: RunFacts,
    private readonly reference: ReferenceChannel | null,
    channels: readonly Channel[],
  ) {
    this.sensors = channels.map((channel) => ({ channel, trace: new Trace(), range: channel.spec.range }))
  }

  /** The sensors' channels as they are now. */
  get channels(): Channel[] {
    return this.sensors.map(({ channel }, at) => this.feeds.at(at)?.channel ?? channel)
  }

  /** It is live, and not yet saved. */
  get isTaking(): boolean {
    return this.file === null && !this.saved
  }

  get holds(): Holds {
    const { bin, removed } = this
    if (!this.found || (!this.saving && bin - this.found.bin > GROWTH * bin)) {
      const [typed, live] = [!this.reference, this.file === null]
      const options = {
        typed,
        live,
        removed,
        memory: this.memory,
        standing: live && !typed ? this.standing : undefined,
      }
      this.found = { bin, holds: findHolds(this.reference?.trace ?? this.typedTrace(), this.sensors, options) }
    }
    return this.found.holds
  }

  get outcomes(): SensorOutcome[] {
    return this.saved ?? outcomesOf(this.holds, this.facts)
  }

  get warnings(): string[] {
    return this.warningsWith(this.outcomes)
  }

  async read(file: string, session: Session, job: Job): Promise<void> {
    const part = this.facts.sensors.some(({ kept }) => kept?.inBoard) ? 'after' : 'before'
    const span = spanAroundSending(session, this.channels, part)
    this.file = file
    this.isSplit = span !== null
    if (span)
      this.remarks.push(
        `Coefficients were sent to a board in this recording. Only the holds ${part} that are used. Saving does not apply the result to that board’s channel, whose readings may change their meaning there.`,
      )
    await readTraces(this.inputs, span, job)
  }

  listen(live: LiveBench): void {
    this.feeds = this.inputs.map(({ channel, trace }) => new LiveFeed(live, channel, trace))
  }

  /** `seconds` count from the start of the run. */
  advance(seconds: number): void {
    if (!this.isTaking || this.seconds >= MAX_RUN_SECONDS) return
    this.seconds = seconds
    for (const feed of this.feeds) feed.pull(seconds, this.feeds)
  }

  /** Gives the doubt that kept the point from being taken, if any. */
  confirm(reference: number, sure: boolean): string | null {
    if (this.reference) throw new UserError('This run takes its pressures from the reference channel.')
    const [bin, before] = [this.bin - 1, this.holds.taken.length]
    if (bin - (this.typed.at(-1)?.bin ?? 0) <= binsIn(WINDOW_SECONDS))
      throw new UserError(`A point needs ${WINDOW_SECONDS} s of new samples. Set the pressure, and confirm again.`)
    const doubt = sure ? null : this.doubtOn(reference, bin)
    this.retype([...this.typed, { bin, reference }])
    const isTaken = this.holds.taken.length > before
    if (!isTaken || doubt) this.retype(this.typed.slice(0, -1))
    if (isTaken || doubt) return doubt
    throw new UserError(
      `No sensor is steady at a new pressure of ${Number(reference.toFixed(1))} mmHg. Set it, wait, and confirm again.`,
    )
  }

  remove(key: number): void {
    const plateau = this.holds.taken.find(({ plateau }) => key >= plateau.start && key <= endOf(plateau))?.plateau
    if (!plateau) return
    if (this.reference) this.removed.push(key)
    this.retype(this.typed.filter(({ bin }) => bin < plateau.start || bin > endOf(plateau)))
  }

  status(): Omit<ManifoldStatus, 'plan'> {
    const { file, holds, outcomes, channels, reference, isTaking } = this
    const now = this.saving ? (this.found?.bin ?? 0) : this.bin
    const { fit, limit, details } = this.facts
    const procedure = procedureOf(this.facts)
    const leaks = outcomes.flatMap(({ record }) => record?.leak ?? [])
    const next = nextStep(holds, procedure, leaks, !reference)
    const lags = outcomes.flatMap(({ record }) => record?.gauge?.lag ?? [])
    return {
      ...{ file, fit, limit, details, procedure: procedure ?? null, saved: this.saved !== null },
      saving: this.saving && !this.saved,
      applies: !this.isSplit,
      complete: next === COMPLETE,
      leakDone: leaks.length > 0,
      pressure: isTaking && reference ? pressureNow(holds.gauge, now) : null,
      lag: lags.length > 0 ? median(lags) : null,
      advice: !isTaking
        ? null
        : reference
          ? adviceOn(holds, now, next, this.unitChange)
          : { tone: 'warning', text: next },
      points: holds.taken.map(({ plateau, reference, direction }) => ({ key: plateau.ends[0], reference, direction })),
      sensors: outcomes.map((outcome, at) => ({ ...outcome, channelId: channels[at].id })),
      warnings: this.warningsWith(outcomes),
    }
  }

  private get bin(): number {
    return Math.floor(this.seconds * BINS_PER_SECOND)
  }

  private get unitChange(): string | null {
    const unit = this.feeds.at(-1)?.newUnit
    return unit && this.reference && unit !== this.reference.unit
      ? `The gauge now reads in ${unit}. Switch it back to ${this.reference.unit} to go on.`
      : null
  }

  private get inputs(): { channel: Channel; trace: Trace }[] {
    return [...this.sensors, ...(this.reference ? [this.reference] : [])]
  }

  private warningsWith(outcomes: readonly SensorOutcome[]): string[] {
    const { holds, facts } = this
    const ofSensors = outcomes.flatMap(({ serial, channel, record }) =>
      (record ? gainWarnings(record.gain, record.previous) : []).map((warning) =>
        outcomes.length > 1 ? `${serial || channel}: ${warning}` : warning,
      ),
    )
    return [
      ...(this.file !== null && outcomes.some(({ record, fault }) => !record && !fault) ? [tooFewHolds(holds)] : []),
      ...(this.feeds.some(({ resumed }) => resumed) ? [RESUMED] : []),
      ...(holds.taken.length === MAX_HOLDS || this.seconds >= MAX_RUN_SECONDS ? [FULL] : []),
      ...this.remarks,
      ...holdWarnings(holds, facts.limit),
      ...ofSensors,
    ]
  }

  /** A slip of the finger shows as a pressure that most sensors with a line disagree with. */
  private doubtOn(reference: number, bin: number): string | null {
    const shown = this.outcomes.flatMap(({ record }, at) => {
      const level = new Signal(this.sensors[at].trace).level(bin - binsIn(WINDOW_SECONDS), bin)
      return record && level ? [valueOn(record, level.mean)] : []
    })
    if (shown.length === 0 || Math.abs(median(shown) - reference) <= FAR_OFF_MMHG) return null
    return `The sensors show ${Math.round(median(shown)) + 0} mmHg, not ${Number(reference.toFixed(1))}. No point was taken.`
  }

  private retype(typed: typeof this.typed): void {
    this.typed = typed
    this.memory?.clear()
    this.found = null
  }

  /** Each typed pressure stands for the seconds before it was confirmed. */
  private typedTrace(): Trace {
    const trace = new Trace()
    const length = binsIn(WINDOW_SECONDS) + 1
    for (const { bin, reference } of this.typed) {
      const times = Array.from({ length }, (_, back) => (bin - back) / BINS_PER_SECOND)
      trace.add(times, new Float64Array(length).fill(reference))
    }
    return trace
  }
}
