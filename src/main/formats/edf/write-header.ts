import { toAscii, uniqueNames } from '../channel-names'
import { EQUIPMENT, FILE_FIELDS, FIRST_YEAR, type Flavour, MONTHS, PART_BYTES, SIGNAL_FIELDS } from './layout'
import type { RecordPlan } from './record-plan'
import type { Scaling } from './scaling'

export interface SignalDescription extends Pick<Scaling, 'physical' | 'digital'> {
  readonly label: string
  readonly unit: string
  readonly samples: number
}

/** Names as they fit the header: ASCII, short, and still different from each other. */
export function labelsFor(names: readonly string[]): string[] {
  const cut = (width: number): string[] =>
    uniqueNames(
      names.map((name) =>
        toAscii(name)
          .replace(/^[EB]DF (?=Annotations)/, '')
          .slice(0, width),
      ),
    )
  const labels = cut(SIGNAL_FIELDS.label)
  return labels.every(({ length }) => length <= SIGNAL_FIELDS.label)
    ? labels
    : cut(SIGNAL_FIELDS.label - ' (999)'.length)
}

function fieldsText<Name extends string>(
  widths: Record<Name, number>,
  items: readonly Partial<Record<Name, string | number>>[],
): string {
  const field = (name: string, width: number): string =>
    items
      .map((item) =>
        String(item[name as Name] ?? '')
          .padEnd(width)
          .slice(0, width),
      )
      .join('')
  return Object.entries<number>(widths)
    .map(([name, width]) => field(name, width))
    .join('')
}

const twoDigits = (...numbers: number[]): string =>
  numbers.map((number) => String(number % 100).padStart(2, '0')).join('.')

export function encodeHeader(
  flavour: Flavour,
  startMs: number | null,
  plan: RecordPlan,
  signals: readonly SignalDescription[],
  annotationSamples: number,
): Uint8Array {
  const start = startMs === null ? new Date(FIRST_YEAR, 0, 1) : new Date(startMs)
  const [year, month, day] = [start.getFullYear(), start.getMonth(), start.getDate()]
  const highest = 2 ** (8 * flavour.sampleBytes - 1) - 1
  const annotations = {
    label: `${flavour.name} Annotations`,
    unit: '',
    physical: ['-1', '1'],
    digital: [-highest - 1, highest],
    samples: annotationSamples,
  }
  const file = {
    signature: flavour.signature,
    patient: 'X X X X',
    recording: `Startdate ${startMs === null ? 'X' : `${twoDigits(day)}-${MONTHS[month]}-${year}`} X X ${EQUIPMENT}`,
    date: twoDigits(day, month + 1, year),
    time: twoDigits(start.getHours(), start.getMinutes(), start.getSeconds()),
    headerBytes: PART_BYTES * (signals.length + 2),
    variant: `${flavour.name}+${plan.runs.length > 1 ? 'D' : 'C'}`,
    records: plan.runs.reduce((total, [from, to]) => total + to - from, 0),
    recordSeconds: plan.seconds,
    signals: signals.length + 1,
  }
  const items = [...signals, annotations].map(({ label, unit, physical, digital, samples }) => ({
    label,
    unit: toAscii(unit),
    physicalMin: physical[0],
    physicalMax: physical[1],
    digitalMin: digital[0],
    digitalMax: digital[1],
    samples,
  }))
  return Buffer.from(fieldsText(FILE_FIELDS, [file]) + fieldsText(SIGNAL_FIELDS, items), 'latin1')
}
