import { printable } from '../../util/bytes'
import { type ChannelWriter, type Sink, stateKey } from '../decoder'
import type { Column, ColumnSpec } from './column'
import { MAX_TEXT_CHANNELS, type TextSettings } from './settings'

/** The date and time at second 0, by the lines' own stamps. With no zone named, `ms` is the local time read as UTC. */
export const LINES_START = stateKey<{ ms: number; zoned: boolean }>('lines-start')

/** The channels that one device's columns become. */
export class TextChannels {
  /** A sample rate that a message has stated. */
  statedRate: number | null = null
  private readonly names = new Set<string>()
  private count = 0

  constructor(
    private readonly settings: TextSettings,
    private readonly sink: Sink,
  ) {}

  get isEmpty(): boolean {
    return this.count === 0
  }

  /** Null past the limit. `others` are the columns that keep coming beside this one. */
  declare({ spec }: Column, others: readonly Column[], untimed: boolean): ChannelWriter | null {
    if (this.count === MAX_TEXT_CHANNELS) {
      this.sink.warn(`Only the first ${MAX_TEXT_CHANNELS} labels are plotted.`)
      return null
    }
    this.count++
    const rivals = others.map((other) => other.spec).filter((other) => other.key !== spec.key)
    const base = this.nameAmong(spec, rivals)
    let name = base
    for (let number = 2; this.names.has(name); number++) name = `${base}_${number}`
    const isOwn = !this.names.has(spec.longLabel) && rivals.every(({ longLabel }) => longLabel !== spec.longLabel)
    const formerName = isOwn && spec.longLabel !== name ? spec.longLabel : undefined
    this.names.add(name).add(formerName ?? name)
    const { rate, timeColumn } = this.settings
    const frameRate = timeColumn ? undefined : (rate ?? undefined)
    return this.sink.channel({ name, formerName, unit: spec.unit, untimed, frameRate })
  }

  /** Reports the values of a column that is not a channel, unless they were reported before. */
  reportUnplotted(column: Column, time: number, reason: string): void {
    const count = column.occurrences - column.reported
    if (count <= 0) return
    column.reported = column.occurrences
    const { bytes, offset } = column.firstLine
    const times = count > 1 ? ` (${count} values)` : ''
    const message = `Not plotted${times}, since the label "${column.spec.label}" ${reason}: ${printable(bytes.subarray(0, 80))}`
    this.sink.problem({ time, message, bytes, offset })
  }

  /** Signals that share a label are told apart by their headings or their units, whichever of them came first. */
  private nameAmong(spec: ColumnSpec, rivals: readonly ColumnSpec[]): string {
    const { name, scope, unit } = spec
    const namesakes = rivals.filter((rival) => rival.name === name)
    if (this.settings.wholeLabels && rivals.every((rival) => rival.longLabel !== spec.longLabel)) return spec.longLabel
    if (scope !== '' && namesakes.some((rival) => rival.scope !== scope)) return `${scope} ${name}`
    const spelling = this.spellingInSettings(spec)
    if (spelling !== undefined && !this.names.has(spelling)) return spelling
    return unit !== '' && namesakes.some((rival) => rival.unit !== unit) ? `${name} (${unit})` : name
  }

  /** A setting that names a column by its whole label, unit and all, must still find it. */
  private spellingInSettings({ label, longLabel }: ColumnSpec): string | undefined {
    const named = Object.values(this.settings).map((value) => String(value).toLowerCase())
    return [longLabel, label].find((spelling) => named.includes(spelling.toLowerCase()))
  }
}
