import {
  isCleanTone,
  isSteady,
  judgeResponse,
  WINDOW_SECONDS,
  withPoint,
} from '@shared/analysis/bench-checks/frequency-response'
import type { Outcome } from '@shared/analysis/bench-checks/result'
import { judgeShortedNoise } from '@shared/analysis/bench-checks/shorted-noise'
import { fitSine, type Sine } from '@shared/analysis/bench-checks/sine-fit'
import { judgeTestSignal } from '@shared/analysis/bench-checks/test-signal'
import {
  CHECK_TITLES,
  type CheckKind,
  type CheckResult,
  CHECKS_BY_DEVICE,
  type SourceChecks,
} from '@shared/api/bench-checks'
import { notConnected } from '@shared/api/sources'
import type { EventOf } from '@shared/model/event'
import { CHANNELS, gainOf, isHighReference, referenceOf } from '@shared/protocols/ads1292r/registers/meaning'
import { fieldOf } from '@shared/protocols/ads1292r/registers/values'
import { UserError } from '@shared/util/errors'
import type { LiveBench } from '../../workbench/live/live-bench'
import type { LiveSource } from '../../workbench/live/live-source'
import { Sampler } from './sampler'
import { ecgChannelOf, chipOf } from './chip-under-test'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    benchChecks: EventOf<
      'check',
      { check: CheckKind; findings: Readonly<CheckResult['findings'][number]>[] } & Pick<
        CheckResult,
        'verdict' | 'conditions' | 'points'
      >
    >
  }
}

const POLL_SECONDS = 0.1
const SILENCE_SECONDS = 5
const MEASURE_SECONDS = 4
// The datasheet's figures rest on at least 1,000 readings.
const MIN_NOISE_SAMPLES = 1000
const FIT_EVERY_SECONDS = 0.3

/** Runs the bench checks of one source, one at a time, and puts its settings back after each. */
export class Checker {
  private running: { kind: CheckKind; progress: number; hearing: Sine | null } | null = null
  private readonly results: SourceChecks['results'] = {}
  private stopping = false

  constructor(
    private readonly live: LiveBench,
    private readonly source: LiveSource,
  ) {}

  status(): SourceChecks {
    return { running: this.running && { ...this.running }, results: { ...this.results } }
  }

  async run(kind: CheckKind): Promise<CheckResult | null> {
    const { source } = this
    if (!CHECKS_BY_DEVICE[source.device.id]?.includes(kind))
      throw new UserError(`${source.device.id} cannot do that check.`)
    if (this.running) throw new UserError('A check is running already. Stop it first.')
    const what = chipOf(source)
    const { session } = this.live
    this.running = { kind, progress: 0, hearing: null }
    this.stopping = false
    this.results[kind] = undefined
    try {
      this.requireLink()
      const registers = await what.divert(kind)
      const channels =
        kind === 'response'
          ? [ecgChannelOf(registers)]
          : CHANNELS.filter((channel) => fieldOf(registers, `PD${channel}`) === 0)
      const sampler = new Sampler(session, source.id, what, registers, channels)
      const reference = referenceOf(registers, what.externalVolts)
      const gains = [...new Set(channels.map((channel) => gainOf(registers, channel)))].join(' and ')
      const setting = {
        sampleRate: sampler.rate,
        conditions: `${sampler.rate} samples/s, gain ${gains}, ${reference} V reference`,
        points: [],
      }
      if (kind === 'response') {
        this.results.response = { ...setting, ...judgeResponse([], sampler.rate) }
        await this.followGenerator(sampler)
      } else {
        const outcome = await this.measure(kind, sampler, reference)
        this.results[kind] = outcome && { ...setting, ...outcome }
      }
      return this.log(kind)
    } catch (error) {
      // Whichever step met a lost link, it is told in the same words.
      this.requireLink()
      throw error
    } finally {
      if (!session.closed) await what.restore().finally(() => (this.running = null))
    }
  }

  stop(): void {
    this.stopping = true
  }

  dropPoint(frequency: number): void {
    this.changePoints((points) => points.filter((point) => point.frequency !== frequency))
  }

  private async measure(kind: 'test' | 'noise', sampler: Sampler, reference: number): Promise<Outcome | undefined> {
    const { rate } = sampler
    const count = Math.max(MEASURE_SECONDS * rate, kind === 'noise' ? MIN_NOISE_SAMPLES : 0)
    for await (const available of this.watch(sampler)) {
      if (this.running) this.running.progress = available / count
      if (available < count) continue
      const traces = sampler.latest(count)
      return kind === 'test'
        ? judgeTestSignal(traces, rate, reference)
        : judgeShortedNoise(traces, rate, isHighReference(reference))
    }
  }

  private async followGenerator(sampler: Sampler): Promise<void> {
    const { rate } = sampler
    const window = Math.round(WINDOW_SECONDS * rate)
    let fitted = { at: 0, sine: null as Sine | null }
    for await (const available of this.watch(sampler)) {
      if (available < window || Math.abs(available - fitted.at) < FIT_EVERY_SECONDS * rate) continue
      const sine = fitSine(sampler.latest(window)[0].millivolts, rate)
      const clean = isCleanTone(sine)
      if (this.running) this.running.hearing = clean ? sine : null
      if (clean && isSteady(fitted.sine, sine)) this.changePoints((points) => withPoint(points, sine))
      fitted = { at: available, sine }
    }
  }

  private changePoints(change: (points: readonly Sine[]) => readonly Sine[]): void {
    const { response } = this.results
    if (!response) return
    const points = change(response.points)
    this.results.response = { ...response, points, ...judgeResponse(points, response.sampleRate) }
  }

  /** The count of settled samples each time it changes, until the check is stopped. */
  private async *watch(sampler: Sampler): AsyncGenerator<number> {
    const { clock } = this.live
    for (let last = { count: 0, time: clock.now() }; ;) {
      await new Promise<void>((resolve) => clock.after(POLL_SECONDS, resolve))
      if (this.stopping) return
      this.requireLink()
      const count = sampler.available()
      if (count !== last.count) yield (last = { count, time: clock.now() }).count
      else if (clock.now() - last.time > SILENCE_SECONDS)
        throw new UserError(`No samples came for ${SILENCE_SECONDS} s, so the check was stopped.`)
    }
  }

  private requireLink(): void {
    if (this.source.state !== 'open')
      throw new UserError(`The check needs the link, and ${notConnected(this.source.label)}`)
  }

  /** The verdict goes into the traffic table, and into the recording if one is running. */
  private log(kind: CheckKind): CheckResult | null {
    const result = this.results[kind]
    if (!result || this.live.session.closed) return null
    const { verdict, summary, findings, points, conditions } = result
    this.live.submit({
      kind: 'event',
      time: this.live.now(),
      sourceId: this.source.id,
      type: 'check',
      name: CHECK_TITLES[kind],
      summary: `${verdict}: ${summary}`,
      severity: verdict === 'fail' ? 'warning' : undefined,
      fields: {
        check: kind,
        verdict,
        conditions,
        findings: findings.map(({ limits, ...figures }) => ({ ...figures, limits: limits && [...limits] })),
        points: [...points],
      },
    })
    return result
  }
}
