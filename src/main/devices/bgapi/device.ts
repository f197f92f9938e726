import { tapOptions } from '@shared/api/bgapi'
import { conclusionsOf } from '@shared/protocols/bgapi/conclusions'
import type { Capture } from '@shared/protocols/bgapi/conversation'
import { BgapiDecoder } from '@shared/protocols/bgapi/decoder'
import { explainFrame } from '@shared/protocols/bgapi/describe'
import { routedChannels } from '@shared/protocols/bgapi/payload-routes'
import { likelyDirection, shareInFrames } from '@shared/protocols/bgapi/recognise'
import { type BgapiSettings, bgapiSettings } from '@shared/protocols/bgapi/settings'
import type { JsonObject } from '@shared/util/json'
import { defineDevice } from '../device'
import { controls } from './controls'
import { Carrier } from '../../links/carrier'
import { recognise } from './recognise'
import { BgapiSimulator } from './simulator'

// Small integers can look like the shortest frames, so most of the bytes must fit, and they must not be too alike.
const MIN_SHARE_IN_FRAMES = 0.7

const isMostlyFrames = (bytes: Uint8Array): boolean =>
  new Set(bytes).size > 4 && shareInFrames(bytes, likelyDirection(bytes)) >= MIN_SHARE_IN_FRAMES

const isFromLog = (link: JsonObject): boolean => Object.keys(link).length === 0
const isTapOrProxy = (link: JsonObject): boolean => 'otherPath' in link || 'hostPath' in link

function captureOf({ direction }: BgapiSettings, link: JsonObject): Capture {
  const tap = 'otherPath' in link ? tapOptions.safeParse(link).data : undefined
  const tapped = tap && !tap.otherPath ? tap.direction : null
  const isLog = isFromLog(link)
  return {
    only: direction === 'rx' || direction === 'tx' ? direction : tapped,
    skewSeconds: (tap?.skewMs ?? 0) / 1000,
    isLog,
    mayBeSwapped: isLog ? direction === 'both' : isTapOrProxy(link),
  }
}

/** Settings are carried from one link to the next, but on a port of its own the module cannot be on the wrong wire. */
const isSwapped = ({ swapped }: BgapiSettings, link: JsonObject): boolean =>
  swapped && (isFromLog(link) || isTapOrProxy(link))

export default defineDevice({
  id: 'bgapi',
  title: 'BGAPI module',
  group: 'buses',
  description:
    'A Silicon Labs EFR32 or BGM, or a Bluegiga BLE112, BLE113 or BLED112: be its host, or listen to it and its own host.',
  links: ['serial', 'tap', 'proxy'],
  isConversation: true,
  baudRate: 115200,
  settings: bgapiSettings,
  controls,
  portControls: { plays: 'dongle' },
  duplex: { recognises: isMostlyFrames, directionOf: likelyDirection },
  isSwapped,
  mayBeSilent: true,
  createDecoder: (settings, sink, link) =>
    new BgapiDecoder({ ...settings, swapped: isSwapped(settings, link) }, sink, captureOf(settings, link)),
  createDriver: ({ send }) => new Carrier(send),
  recognise,
  waitsForHost: true,
  createSimulator: (context) => new BgapiSimulator(context),
  channelDefinitions: ({ payloads }) => routedChannels(payloads),
  conclusionsOf,
  explain: explainFrame,
})
