import type { OpenOptions } from '@shared/api/files'
import { clamp } from '@shared/util/clamp'
import { addAnnotation, withoutOutdated } from '../recording/annotations'
import type { ControlEntry } from '../recording/entry'
import type { Session } from '../recording/session'
import type { Clock } from '../system/clock'

/** An opened file and the position in it. All of it is decoded already, so a seek costs nothing. */
export class Replay {
  speed = 1
  /** Changes to the session that no file holds. */
  readonly edits: ControlEntry[] = []
  private readonly end: number
  private anchor: number
  private playingSince: number | null = null

  constructor(
    readonly session: Session,
    public path: string,
    readonly options: OpenOptions,
    private readonly clock: Clock,
  ) {
    this.anchor = this.end = session.end
  }

  get start(): number {
    return Math.min(0, this.session.origin)
  }

  get position(): number {
    const played = this.playingSince === null ? 0 : (this.clock.now() - this.playingSince) * this.speed
    return Math.min(this.end, this.anchor + played)
  }

  get playing(): boolean {
    return this.playingSince !== null && this.position < this.end
  }

  /** A recording keeps an edit in its notes file, unless it is only for this `opening`. */
  edit(entry: ControlEntry, lasts: 'opening' | 'for good' = 'opening'): void {
    const { path, session, edits } = this
    const isStored = lasts === 'for good' && session.format === 'mcap'
    if (isStored) addAnnotation({ path, startedAtMs: session.startedAtMs }, entry)
    edits.splice(0, Infinity, ...withoutOutdated(edits, entry), ...(isStored ? [] : [entry]))
    session.apply(entry)
  }

  control(change: { playing?: boolean; position?: number; speed?: number }): void {
    const playing = change.playing ?? this.playing
    const rewind = change.playing === true && this.position >= this.end
    this.anchor = clamp(change.position ?? (rewind ? this.start : this.position), this.start, this.end)
    this.speed = change.speed ?? this.speed
    this.playingSince = playing ? this.clock.now() : null
  }
}
