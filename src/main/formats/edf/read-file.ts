import { plural } from '@shared/util/format'
import type { Session } from '../../recording/session'
import type { Job } from '../../system/job'
import { addFileAnnotation } from '../annotation-list'
import { uniqueNames } from '../channel-names'
import type { InputFile } from '../format'
import { readRange } from '../input-file'
import { type AnnotationList, parseLists } from './annotation-lists'
import { type Header, readHeader } from './header'
import { ABSENCE_LABELS, type Flavour } from './layout'
import { type Filled, SignalReader } from './signal-reader'

const BLOCK_BYTES = 512 * 1024
// Records that start this close to the end of the last one follow on from it.
const ROUNDING_SECONDS = 1e-4

async function forEachRecord(
  file: InputFile,
  header: Header,
  count: number,
  job: Job,
  visit: (record: Uint8Array) => void,
): Promise<void> {
  const { recordBytes } = header
  const step = Math.ceil(BLOCK_BYTES / recordBytes)
  for (let done = 0; done < count; done += step) {
    const bytes = await readRange(
      file.path,
      header.bytes + done * recordBytes,
      Math.min(step, count - done) * recordBytes,
    )
    for (let at = 0; at + recordBytes <= bytes.length; at += recordBytes) visit(bytes.subarray(at, at + recordBytes))
    await job.checkpoint(done / count)
  }
}

const listsIn = (record: Uint8Array, { signals, flavour }: Header): (AnnotationList | null)[] =>
  signals
    .filter(({ holdsAnnotations }) => holdsAnnotations)
    .flatMap(({ position, samples }) => parseLists(record.subarray(position, position + samples * flavour.sampleBytes)))

function absenceIn(text: string): [kind: Filled['kind'], label: string] | null {
  const kind = (['lost', 'gap'] as const).find((name) => text.startsWith(`${ABSENCE_LABELS[name]} `))
  return kind ? [kind, text.slice(ABSENCE_LABELS[kind].length + 1)] : null
}

/** What an export filled in, by signal. An annotation may be stored after its samples, so this is a pass of its own. */
async function findFilled(file: InputFile, header: Header, count: number, job: Job): Promise<Map<string, Filled[]>> {
  const filled = new Map(header.signals.map(({ label }) => [label, [] as Filled[]]))
  await forEachRecord(file, header, header.ours ? count : 0, job, (record) => {
    for (const { onset, duration = 0, texts } of listsIn(record, header).filter((list) => list !== null)) {
      const absence = absenceIn(texts[0])
      if (absence) filled.get(absence[1])?.push({ kind: absence[0], from: onset, to: onset + duration })
    }
  })
  return filled
}

function countRecords(file: InputFile, { bytes, records, recordBytes }: Header, session: Session): number {
  const stored = Math.floor((file.size - bytes) / recordBytes)
  if (records === null || stored < records) {
    session.complete = false
    session.warn(
      records === null
        ? `The header gives no number of records, as when a recording is not ended. ${plural(stored, 'record')} were read.`
        : `The file is cut short: it holds ${stored} of the ${records} records in its header.`,
    )
  } else if (stored > records) {
    session.warn(`The file has data beyond the ${plural(records, 'record')} in its header, which was left out.`)
  }
  return Math.min(stored, records ?? Infinity)
}

export async function readEdf(file: InputFile, flavour: Flavour, session: Session, job: Job): Promise<void> {
  const header = await readHeader(file, flavour)
  const source = session.addImport(file.name)
  session.format = flavour.name.toLowerCase() + (header.plus ? '+' : '')
  session.startedAtMs = header.startedAtMs
  const count = countRecords(file, header, session)
  const filled = await findFilled(file, header, count, job)
  const signals = header.signals.filter(({ holdsAnnotations, samples }) => !holdsAnnotations && samples > 0)
  const readers = uniqueNames(signals.map(({ label }) => label)).map(
    (name, at) => new SignalReader(header, signals[at], name, source, filled.get(signals[at].label) ?? []),
  )

  let [stretchStart, recordsInStretch, unreadable] = [0, 0, 0]
  await forEachRecord(file, header, count, job, (record) => {
    const lists = listsIn(record, header)
    const stated = lists.at(0)?.texts[0] === '' ? lists[0]?.onset : undefined
    const due = stretchStart + recordsInStretch * header.recordSeconds
    const jumps = stated !== undefined && Math.abs(stated - due) > ROUNDING_SECONDS && readers.length > 0
    if (jumps && (recordsInStretch === 0 || (header.discontinuous && stated > due)))
      [stretchStart, recordsInStretch] = [stated, 0]
    else if (jumps && header.plus)
      session.warn('Some records state a start that overlaps or breaks a continuous file. They were joined end to end.')
    for (const reader of readers) reader.read(record, recordsInStretch === 0 ? stretchStart : due, recordsInStretch > 0)
    recordsInStretch++
    unreadable += lists.filter((list) => list === null).length
    for (const { onset, duration, texts } of lists.filter((list) => list !== null)) {
      const labels = texts.filter((text) => text !== '' && !(header.ours && absenceIn(text)))
      for (const label of labels) addFileAnnotation(session, source, { time: onset, label, duration })
    }
  })
  if (unreadable > 0) session.warn(`${plural(unreadable, 'annotation')} could not be read.`)
}
