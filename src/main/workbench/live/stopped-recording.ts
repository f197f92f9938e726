import { existsSync } from 'node:fs'
import { addAnnotation } from '../../recording/annotations'
import type { ControlEntry } from '../../recording/entry'
import type { Recorder } from '../../recording/recorder'

/** People name their markers and write the note after pressing Stop. Those changes go to the recording's notes file. */
export class StoppedRecording {
  path: string
  private readonly addedMarkers = new Set<string>()

  constructor(private readonly recorder: Recorder) {
    this.path = recorder.path
  }

  annotate(entry: ControlEntry): void {
    if (!this.concerns(entry) || !existsSync(this.path)) return
    if (entry.kind === 'marker') this.addedMarkers.add(entry.id)
    addAnnotation({ path: this.path, startedAtMs: this.recorder.startedAtMs }, this.recorder.asStored(entry))
  }

  private concerns(entry: ControlEntry): boolean {
    if (entry.kind !== 'marker' && entry.kind !== 'marker-removed') return entry.kind === 'note'
    return (
      this.addedMarkers.has(entry.id) || this.recorder.holdsMarker(entry.id, entry.kind === 'marker' ? entry.time : NaN)
    )
  }
}
