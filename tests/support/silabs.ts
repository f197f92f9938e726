import { readApiFile } from '@main/features/bgapi/api-file'
import { blankParams, encodeFrame } from '@shared/protocols/bgapi/codec'
import type { Kind, MessageSpec, Params } from '@shared/protocols/bgapi/messages'
import { silabsTable } from '@shared/protocols/bgapi/silabs/api'
import { parseHex, toHex } from '@shared/util/bytes'
import { type Sent, simulatedTraffic } from './bgapi'

export const API_PATH = 'tests/fixtures/bgapi/patch.xapi'
export const api = [readApiFile(API_PATH)]

/** A message of the fixture's API. Fields that are not given are zero. */
export function said(kind: Kind, name: string, params: Params = {}, time = 0): Sent {
  const spec = silabsTable(api).named(kind, name) as MessageSpec
  return {
    direction: kind === 'command' ? 'tx' : 'rx',
    bytes: encodeFrame(spec, { ...blankParams(spec), ...params }),
    time,
  }
}

export const tx = (hex: string, time = 0): Sent => ({ direction: 'tx', bytes: parseHex(hex), time })
export const rx = (hex: string, time = 0): Sent => ({ direction: 'rx', bytes: parseHex(hex), time })

export const efr32Traffic = (seconds: number, controls = {}, files: unknown = api): Sent[] =>
  simulatedTraffic(seconds, { plays: 'efr32-link', ...controls }, 1, [], { api: files })

export const crossed = (traffic: readonly Sent[]): Sent[] =>
  traffic.map((sent) => ({ ...sent, direction: sent.direction === 'rx' ? 'tx' : 'rx' }))

/** As a program would log it, with times. */
export const asLog = (traffic: readonly Sent[]): string =>
  traffic
    .map(
      ({ time, direction, bytes }) =>
        `09:00:${time.toFixed(3).padStart(6, '0')} ${direction.toUpperCase()}: ${toHex(bytes, ' ')}\n`,
    )
    .join('')
