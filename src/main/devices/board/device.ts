import { settingsValues } from '@shared/api/sources'
import { BoardDecoder } from '@shared/protocols/board/decoder'
import type { BoardDescription } from '@shared/protocols/board/description'
import type { Slot } from '@shared/protocols/board/frame-layout'
import type { Decoder } from '@shared/protocols/decoder'
import { UserError } from '@shared/util/errors'
import { baudRateOf } from '../../links/link'
import { defineDevice, STREAM_LINKS } from '../device'
import { BoardDriver } from './driver'
import { recogniseDescribed, recogniseFrames } from './recognise'
import { boardSettings, layoutFor } from './settings'
import { boardTemplates, shippedBoards } from './shipped'
import { BoardSimulator, controls } from './simulator'

const USUAL_BAUD_RATE = 115_200
const NO_DESCRIPTION = 'This board has no description yet, so its bytes are kept but not decoded.'
const NO_PACKETS =
  'The description has "packet" framing, but this link or file keeps no packets apart. A lost byte may shift every later value.'
const UNDESCRIBED: Decoder = { push() {}, interrupt() {}, finish() {} }

const boardDevice = (id: string, shipped: BoardDescription | null) =>
  defineDevice({
    id,
    title: shipped?.title ?? 'Your own board',
    group: shipped ? 'products' : 'own',
    description: shipped?.note ?? 'Any board that sends binary frames, read by a description that you edit.',
    links: STREAM_LINKS,
    baudRate: shipped?.baudRate ?? USUAL_BAUD_RATE,
    settings: boardSettings(shipped),
    rateSetting: 'rate',
    readsHexDumps: true,
    noLineEnding: true,
    controls,
    simulatedSettings: shipped ? {} : { description: settingsValues.parse(boardTemplates.get('example')) },
    lineSettings(settings) {
      const { baudRate, parity } = layoutFor(settings)?.description ?? {}
      return { ...(baudRate && { baudRate }), ...(parity && { parity }) }
    },
    createDecoder(settings, sink, link) {
      const layout = layoutFor(settings)
      if (!layout) return UNDESCRIBED
      const keepsPackets = link.keepsPackets === true
      if (layout.framing === 'packet' && !keepsPackets) sink.warn(NO_PACKETS)
      return new BoardDecoder(layout, sink, { keepsPackets, rateIsStated: settings.rate !== null })
    },
    recognise: (heard) =>
      shipped ? recogniseFrames(shipped, heard) : recogniseDescribed(heard, [...shippedBoards.keys()]),
    waitsForHost: shipped?.start !== undefined,
    channelDefinitions(settings) {
      const { channels = [], tickRate } = layoutFor({ ...settings, rate: null }) ?? {}
      const stored = ({ runs, form, meaning }: Slot): unknown => [runs, form, meaning.scale, meaning.offset]
      return new Map(
        channels.map(({ spec, slots, step }) => [
          spec.name,
          JSON.stringify([spec.unit, tickRate, step, slots.flat().map(stored)]),
        ]),
      )
    },
    createDriver: (context) => new BoardDriver(context),
    createSimulator(context) {
      const layout = layoutFor(context.settings)
      if (!layout) throw new UserError('A simulated board needs a description.')
      return new BoardSimulator(layout, context)
    },
    warnings(settings, link) {
      const layout = layoutFor(settings)
      if (!layout) return [NO_DESCRIPTION]
      const kind = layout.kinds.find(({ ticks }) => ticks > 0)
      const baudRate = baudRateOf(link)
      const needed = kind && layout.tickRate ? Math.ceil((10 * kind.fixedBytes * layout.tickRate) / kind.ticks) : 0
      return baudRate !== null && 'path' in link && needed > baudRate
        ? [`At this rate the frames need ${needed} baud, and the line has ${baudRate}. Only a USB port can carry them.`]
        : []
    },
  })

export default [boardDevice('board', null), ...[...shippedBoards].map(([id, shipped]) => boardDevice(id, shipped))]
