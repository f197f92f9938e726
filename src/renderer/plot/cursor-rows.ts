import type { CursorValues } from '@shared/api/plot'
import type { ChannelSummary } from '@shared/model/channel'
import { formatDecibels } from '@shared/util/decibels'
import { formatNumber } from '@shared/util/format'
import { isRounding } from '@shared/util/rounding'
import { referenceById } from '../state/compare'
import { filterLabel } from './display-filters'

const WHOLE_SHARE = 0.98

export interface CursorRow {
  readonly key: string
  /** Null in a row of differences. */
  readonly channelId: string | null
  readonly name: string
  readonly unit: string
  readonly cells: readonly string[]
  /** Why the row should not be taken at face value. */
  readonly caveat: string
}

function figuresOf(measured: CursorValues | undefined): (number | null)[] {
  if (!measured) return []
  const { values, between } = measured
  const [a, b] = values
  if (values.length < 2) return [a]
  const statistics = between
    ? [between.min, between.max, between.max - between.min, between.mean, between.rms, between.deviation]
    : []
  return [a, b, a === null || b === null ? null : b - a, ...statistics]
}

function difference(own: number | null, reference: number | null): string {
  if (own === null || reference === null) return formatNumber(null)
  const change = isRounding(own - reference, own) ? 0 : own - reference
  return `${change > 0 ? '+' : ''}${formatNumber(change, 4)}`
}

/** A row for each channel. Under one that has a reference come that reference and the difference. */
export function cursorRows(
  channels: readonly ChannelSummary[],
  measured: readonly CursorValues[],
  seconds: number | null,
): CursorRow[] {
  const valuesOf = ({ id }: ChannelSummary) => measured.find(({ channelId }) => channelId === id)

  function rowOf(channel: ChannelSummary, caveat = ''): CursorRow {
    const cells = figuresOf(valuesOf(channel)).map((figure) => formatNumber(figure))
    return { key: channel.id, channelId: channel.id, name: channel.name, unit: channel.unit, cells, caveat }
  }

  function coverage(channel: ChannelSummary): string {
    const count = valuesOf(channel)?.between?.count
    const share = count && seconds ? (count + 1) / (channel.sampleRate ?? 1) / seconds : 1
    return share < WHOLE_SHARE ? `${Math.round(100 * share)} % of the span` : ''
  }

  function differenceRow(own: ChannelSummary, reference: ChannelSummary): CursorRow {
    const row = { key: `${reference.id} difference`, channelId: null, name: 'Difference' }
    if (own.unit !== reference.unit) return { ...row, unit: '', cells: [], caveat: 'units differ' }
    const [now, before] = [own, reference].map(valuesOf)
    const others = figuresOf(before)
    const cells = figuresOf(now).map((figure, at) => difference(figure, others[at] ?? null))
    if (now?.between?.deviation && before?.between?.deviation)
      cells[cells.length - 1] += ` (${formatDecibels(now.between.deviation, before.between.deviation)})`
    return {
      ...row,
      unit: own.unit,
      cells,
      caveat: filterLabel(own) === filterLabel(reference) ? '' : 'filters differ',
    }
  }

  const partnerOf = ({ id }: ChannelSummary) =>
    channels.find((one) => one.id === referenceById.value.get(id)?.partnerId)
  const references = new Map(channels.map((channel) => [partnerOf(channel), channel]))
  return channels.flatMap((channel) => {
    const reference = references.get(channel)
    if (!reference) return partnerOf(channel) ? [] : [rowOf(channel)]
    return [...[channel, reference].map((one) => rowOf(one, coverage(one))), differenceRow(channel, reference)]
  })
}
