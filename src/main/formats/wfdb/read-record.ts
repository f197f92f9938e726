import { formatBytes } from '@shared/util/format'
import type { Session } from '../../recording/session'
import type { Source } from '../../recording/source'
import type { Job } from '../../system/job'
import { addFileAnnotation } from '../annotation-list'
import { uniqueNames } from '../channel-names'
import type { InputFile } from '../format'
import { inspectFile, readRange } from '../input-file'
import { readText } from '../text-file'
import { Code, isBeat, parseAnnotations, symbolOf } from './annotations'
import { MAX_HEADER_BYTES, parseHeader } from './header'
import { annotationFilesOf, signalFile } from './record-files'
import { channelSpec, readSignalFile, SignalReader } from './signal-file'

const MAX_ANNOTATION_BYTES = 8_000_000

async function addAnnotations(path: string, frameRate: number, session: Session, source: Source): Promise<void> {
  const { name, size } = await inspectFile(path)
  if (size > MAX_ANNOTATION_BYTES)
    return session.warn(`${name} was left out: it is larger than the limit of ${formatBytes(MAX_ANNOTATION_BYTES)}.`)
  const { annotations, resolution, complete } = parseAnnotations(await readRange(path, 0, size))
  if (!complete) session.warn(`${name} has no end mark, so annotations may be missing.`)
  for (const { sample, code, text } of annotations) {
    const [time, symbol] = [sample / (resolution ?? frameRate), symbolOf(code)]
    const label = code === Code.note && text ? text : `${symbol} ${text}`.trim()
    addFileAnnotation(session, source, { time, label }, { symbol, beat: isBeat(code) })
  }
}

export async function readRecord(file: InputFile, session: Session, job: Job): Promise<void> {
  const header = parseHeader(await readText(file.path, MAX_HEADER_BYTES), file.name)
  const source = session.addImport(file.name)
  const signals = header.signals.filter(({ format }) => format !== 0)
  if (signals.length < header.signals.length) session.warn('Signals of format 0 hold no samples and were left out.')
  session.startedAtMs = header.startedAtMs
  session.note = header.comments.join('\n')

  const readers = uniqueNames(signals.map(({ name }) => name)).map((name, index) => {
    const writer = source.channel(channelSpec(signals[index], name))
    writer.begin(0, header.frameRate * signals[index].samplesPerFrame)
    return new SignalReader(signals[index], name, writer)
  })
  const fileNames = [...new Set(signals.map(({ fileName }) => fileName))]
  for (const [number, fileName] of fileNames.entries()) {
    const group = readers.filter((reader) => reader.header.fileName === fileName)
    const checkpoint = (progress = 0) => job.checkpoint((number + progress) / fileNames.length)
    const frames = await readSignalFile(await signalFile(file, fileName), group, header.frames, { checkpoint })
    if (header.frames === null) continue
    if (frames < header.frames) {
      session.complete = false
      session.warn(`${fileName} is cut short: it holds ${frames} of the ${header.frames} frames in the header.`)
      continue
    }
    for (const { name } of group.filter((reader) => !reader.checksumHolds))
      session.warn(`The checksum of ${name} differs from the header's: ${fileName} is damaged or was changed.`)
  }

  const [annotationPath] = annotationFilesOf(file.path)
  if (annotationPath) await addAnnotations(annotationPath, header.frameRate, session, source)
}
