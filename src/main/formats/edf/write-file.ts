import { withUnit } from '@shared/util/format'
import type { Job } from '../../system/job'
import { writeStreamed } from '../../system/write-file'
import { annotationsOf } from '../annotation-list'
import type { ExportRequest } from '../format'
import { codeOf, putCode, type Survey, survey } from '../grid/survey'
import { type Track, tracksOf, warnOfDrift } from '../grid/track'
import { type AnnotationList, encodeList } from './annotation-lists'
import { ABSENCE_LABELS, EDF, type Flavour } from './layout'
import { planRecords, type RecordPlan } from './record-plan'
import { chooseScaling, type Scaling } from './scaling'
import { encodeHeader, labelsFor } from './write-header'

const BLOCK_BYTES = 256 * 1024
// Room for a record's own start: a sign, up to 10 and 7 digits, a point and three separators.
const START_LIST_BYTES = 22

interface Signal extends Scaling {
  readonly track: Track
  readonly label: string
  readonly unit: string
  readonly samples: number
  readonly lost: Survey['lost']
}

/** The filled slots of a signal: lost samples, pauses, and what completes the last record. */
function absences({ track, label, samples, lost }: Signal, plan: RecordPlan): AnnotationList[] {
  const period = plan.seconds / samples
  const list = (kind: keyof typeof ABSENCE_LABELS, [from, to]: readonly [number, number]): AnnotationList[] =>
    to > from
      ? [{ onset: from * period, duration: (to - from) * period, texts: [`${ABSENCE_LABELS[kind]} ${label}`] }]
      : []
  const starts = [...track.pieces.map(({ slot }) => slot), plan.runs[plan.runs.length - 1][1] * samples]
  const ends = [0, ...track.pieces.map(({ slot, count }) => slot + count)]
  return [...lost.flatMap((run) => list('lost', run)), ...starts.flatMap((start, at) => list('gap', [ends[at], start]))]
}

async function describeSignals(
  tracks: readonly Track[],
  plan: RecordPlan,
  flavour: Flavour,
  { warn }: ExportRequest,
  job: Job,
): Promise<Signal[]> {
  const labels = labelsFor(tracks.map(({ channel }) => channel.name))
  const signals: Signal[] = []
  for (const [at, track] of tracks.entries()) {
    const { name, unit } = track.channel
    const found = await survey(track, job)
    const scaling = chooseScaling(found, 8 * flavour.sampleBytes)
    const remedy = flavour === EDF ? 'BDF keeps 24 bits' : 'WFDB and CSV keep more'
    if (!scaling.exact)
      warn(`${name} was rounded to steps of ${withUnit(scaling.gain, unit, 2)} to fit ${flavour.name}. ${remedy}.`)
    signals.push({ ...scaling, track, label: labels[at], unit, samples: plan.counts[at], lost: found.lost })
  }
  return signals
}

function putSamples(bytes: Uint8Array, signals: readonly Signal[], first: number, records: number, size: number): void {
  const recordBytes = bytes.length / records
  let position = 0
  for (const signal of signals) {
    const { samples, digital } = signal
    const values = signal.track.read(first * samples, records * samples)
    for (let record = 0, index = 0; record < records; record++) {
      for (let at = record * recordBytes + position, end = index + samples; index < end; index++, at += size) {
        putCode(bytes, at, size, Number.isFinite(values[index]) ? codeOf(values[index], signal) : digital[0])
      }
    }
    position += samples * size
  }
}

export async function writeEdf(request: ExportRequest, flavour: Flavour, job: Job): Promise<string[]> {
  const size = flavour.sampleBytes
  const tracks = tracksOf(request)
  const plan = planRecords(tracks, size)
  warnOfDrift(tracks, plan.error, request.warn)
  const signals = await describeSignals(tracks, plan, flavour, request, job)
  const { startedAtMs } = request.session
  const startMs = startedAtMs === null ? null : startedAtMs + tracks[0].start * 1000
  // The header holds whole seconds; the rest goes into every onset.
  const lead = startMs === null ? 0 : (Math.round(startMs * 10) % 10_000) / 10_000

  const notes = (await annotationsOf(request)).map(({ time, label, duration, channel }): AnnotationList => {
    const { track, samples } = signals.find((signal) => signal.track.channel === channel) ?? signals[0]
    return { onset: (track.slotAt(time) * plan.seconds) / samples, duration, texts: [label || 'marker'] }
  })
  const lists = [...notes, ...signals.flatMap((signal) => absences(signal, plan))]
    .sort((one, other) => one.onset - other.onset)
    .map((list) => encodeList({ ...list, onset: list.onset + lead }))
  // An annotation may stand in any record, so they are packed from the first on, with room for the longest.
  const total = plan.runs.reduce((sum, [from, to]) => sum + to - from, 0)
  const room =
    lists.reduce((sum, { length }) => sum + length, 0) / total +
    lists.reduce((most, { length }) => Math.max(most, length), 0)
  const annotationSamples = Math.ceil((START_LIST_BYTES + room) / size)
  const sampleBytes = size * plan.counts.reduce((sum, count) => sum + count, 0)
  const recordBytes = sampleBytes + size * annotationSamples

  await writeStreamed(request.path, async (write) => {
    await write(
      encodeHeader(
        flavour,
        startMs === null ? null : Math.round(startMs - lead * 1000),
        plan,
        signals,
        annotationSamples,
      ),
    )
    const step = Math.ceil(BLOCK_BYTES / recordBytes)
    let [nextList, written] = [0, 0]
    for (const [from, to] of plan.runs) {
      for (let first = from; first < to; first += step) {
        const records = Math.min(step, to - first)
        const bytes = new Uint8Array(records * recordBytes)
        putSamples(bytes, signals, first, records, size)
        for (let record = 0; record < records; record++) {
          const space = bytes.subarray(record * recordBytes + sampleBytes, (record + 1) * recordBytes)
          let at = 0
          let list = encodeList({ onset: lead + (first + record) * plan.seconds, texts: [''] })
          for (;;) {
            space.set(list, at)
            at += list.length
            if (!(at + lists[nextList]?.length <= space.length)) break
            list = lists[nextList++]
          }
        }
        await write(bytes)
        await job.checkpoint((written += records) / total)
      }
    }
  })
  return [request.path]
}
