import { MMHG_PER, PRESSURE_UNITS } from '@shared/model/pressure'
import { converted } from '@shared/protocols/text/units'
import { withUnit } from '@shared/util/format'
import type { Channel } from '../../recording/channel'

// Rates from two clocks, or from times of arrival, differ by less than this.
const SAME_RATE = 0.02

const plain = (name: string): string => name.trim().toLowerCase()

/** From the surest likeness to the least sure. */
const KEYS: readonly ((channel: Channel) => string)[] = [
  ({ sourceId, name }) => `${sourceId}/${name}`,
  ({ name }) => name,
  ({ name }) => plain(name),
  ({ spec }) => plain(spec.name),
]

/**
 * Each reference channel's partner: the one that the user chose, else its namesake. No partner is given twice.
 * `chosen` holds partners' ids, or null for none.
 */
export function pairChannels(
  references: readonly Channel[],
  shown: readonly Channel[],
  chosen: ReadonlyMap<Channel, string | null>,
): Map<Channel, Channel> {
  const pairs = new Map<Channel, Channel>()
  const free = new Set(shown)
  const pair = (reference: Channel, partner: Channel | undefined): void => {
    if (partner && free.delete(partner)) pairs.set(reference, partner)
  }
  for (const [reference, partnerId] of chosen)
    pair(
      reference,
      shown.find(({ id }) => id === partnerId),
    )
  for (const keyOf of KEYS) {
    const byKey = new Map<string, Channel[]>()
    for (const channel of free) byKey.set(keyOf(channel), [...(byKey.get(keyOf(channel)) ?? []), channel])
    for (const reference of references)
      if (!pairs.has(reference) && !chosen.has(reference)) pair(reference, byKey.get(keyOf(reference))?.shift())
  }
  return pairs
}

function factorBetween(from: string, to: string): number {
  const pressures = [from, to].map((unit) => PRESSURE_UNITS.find((known) => plain(known) === plain(unit)))
  return pressures[0] && pressures[1] ? MMHG_PER[pressures[0]] / MMHG_PER[pressures[1]] : converted(1, from, to)
}

/** The unit in which a reference channel is plotted, and what its values are multiplied by. */
export function unitBeside({ unit }: Channel, partner: Channel | undefined): { unit: string; factor: number } {
  const factor = partner ? factorBetween(unit, partner.unit) : NaN
  return partner && Number.isFinite(factor) ? { unit: partner.unit, factor } : { unit, factor: 1 }
}

/** `filters` are those in force on the two, in words. */
export function remarksOn(reference: Channel, partner: Channel, filters: readonly [string, string]): string[] {
  const { unit, factor } = unitBeside(reference, partner)
  const rates = [reference.sampleRate, partner.sampleRate]
  const ratesDiffer = rates[0] && rates[1] && Math.abs(rates[0] / rates[1] - 1) > SAME_RATE
  const [before, now] = [reference.unit, partner.unit].map((text) => text || 'no unit')
  return [
    factor !== 1 && `Converted from ${before} to ${now}.`,
    unit !== partner.unit && `Units differ (reference ${before}, here ${now}), so no difference is given.`,
    ratesDiffer &&
      `Rates differ (reference ${withUnit(rates[0], 'Hz', 4)}, here ${withUnit(rates[1], 'Hz', 4)}), and so may the bandwidth of the noise.`,
    filters[0] !== filters[1] && `Filters differ (reference ${filters[0] || 'none'}, here ${filters[1] || 'none'}).`,
    reference.samples.timeFault,
  ].filter((remark) => typeof remark === 'string')
}
