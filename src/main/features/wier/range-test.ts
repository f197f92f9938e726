import { RANGE_SECONDS, type RangeResult, type RunningRange } from '@shared/api/wier'
import type { EventOf } from '@shared/model/event'
import { SAMPLES_PER_PACKET } from '@shared/protocols/wier/packet'
import { UserError } from '@shared/util/errors'
import type { Session } from '../../recording/session'
import type { Cancel } from '../../system/clock'
import type { LiveBench } from '../../workbench/live/live-bench'
import type { LiveSource } from '../../workbench/live/live-source'
import { meanOrNull, rssiValues, streamOf } from './link-quality'

declare module '@shared/model/event' {
  interface DeclaredEvents {
    rangeTest: EventOf<'range', RangeResult>
  }
}

// Packets arrive in bursts, so the samples may cover this much less than the time without any being missing.
const SLACK_SECONDS = 0.5

/** One labelled measurement of RSSI and loss. Its result becomes an event of the session. */
export class RangeTest {
  readonly cancel: Cancel
  private readonly session: Session
  private readonly startedAt: number
  private readonly before: { samples: number; lost: number }
  private readonly rate: number

  constructor(
    private readonly bench: LiveBench,
    private readonly source: LiveSource,
    private readonly label: string,
    done: () => void,
  ) {
    if (source.device.id !== 'wier' || source.state !== 'open' || source.settings.streaming !== true) {
      throw new UserError('A range test needs a WiER that is connected and streaming.')
    }
    this.session = bench.session
    this.startedAt = bench.now()
    this.before = this.counts()
    this.rate = Number(source.settings.rate)
    this.cancel = bench.clock.after(RANGE_SECONDS, () => {
      done()
      this.record(this.result())
    })
  }

  /** False once the user has stopped the stream or changed its rate, which would be counted as loss. */
  get valid(): boolean {
    const { state, settings } = this.source
    return state !== 'closed' && settings.streaming === true && settings.rate === this.rate
  }

  status(): RunningRange {
    const secondsLeft = Math.ceil(RANGE_SECONDS - (this.bench.now() - this.startedAt))
    return { sourceId: this.source.id, label: this.label, secondsLeft }
  }

  private counts(): { samples: number; lost: number } {
    const { length = 0, lost = 0 } = streamOf(this.session, this.source.id)?.samples ?? {}
    return { samples: length, lost }
  }

  private result(): RangeResult {
    const { label, rate, before } = this
    const after = this.counts()
    const counted = (after.samples - before.samples) / SAMPLES_PER_PACKET
    const skipped = (after.lost - before.lost) / SAMPLES_PER_PACKET
    const unheardSeconds = RANGE_SECONDS - (counted * SAMPLES_PER_PACKET) / rate
    const interrupted = unheardSeconds > SLACK_SECONDS
    const lostPackets = skipped + (interrupted ? Math.round((unheardSeconds * rate) / SAMPLES_PER_PACKET) : 0)
    const receivedPackets = counted - skipped
    const source = this.session.sources.get(this.source.id)
    const rssi = source ? rssiValues(source, this.startedAt, this.bench.now()) : []
    return {
      label,
      seconds: RANGE_SECONDS,
      rate,
      rssiMean: meanOrNull(rssi),
      rssiMin: rssi.length > 0 ? Math.min(...rssi) : null,
      rssiMax: rssi.length > 0 ? Math.max(...rssi) : null,
      receivedPackets,
      lostPackets,
      lossPercent: (100 * lostPackets) / (receivedPackets + lostPackets),
      interrupted,
    }
  }

  private record(fields: RangeResult): void {
    const rssi = fields.rssiMean === null ? '' : `, ${fields.rssiMean.toFixed(0)} dBm`
    const summary = `${fields.label}: ${fields.lossPercent.toFixed(1)} % lost${rssi}`
    const { session, source } = this
    this.bench.submit({
      kind: 'event',
      time: session.end,
      sourceId: source.id,
      type: 'range',
      name: 'range test',
      summary,
      fields,
    })
  }
}
