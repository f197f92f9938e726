import type { ChannelSpec } from '@shared/model/channel'
import type { TrafficEvent } from '@shared/model/event'
import { described } from '@shared/model/packed-event'
import type { ChannelWriter, Sink } from '@shared/protocols/decoder'
import type { JsonObject } from '@shared/util/json'
import type { Device } from '../../devices/device'
import type { Trial } from '../../devices/recognition'
import { settingsFor } from '../../devices/registry'

function keeping(values: number[]): ChannelWriter {
  const push = (value: number): void => void (Number.isFinite(value) && values.push(value))
  return {
    push,
    append: (more) => more.forEach(push),
    appendTimed: (_times, more) => more.forEach(push),
    begin() {},
    skip() {},
    pause() {},
    distrust() {},
  }
}

/** Runs a device's real decoder over a few bytes, with no session and no disk. */
export function runTrial(device: Device, settings: JsonObject, bytes: Uint8Array): Trial {
  const channels = new Map<string, { spec: ChannelSpec; values: number[] }>()
  const events: TrafficEvent[] = []
  let rejectedBytes = 0
  const sink: Sink = {
    channel(spec) {
      const values = channels.get(spec.name)?.values ?? []
      channels.set(spec.name, { spec, values })
      return keeping(values)
    },
    event: (event) => events.push(described(event)),
    problem: (problem) => (rejectedBytes += problem.bytes?.length ?? 0),
    state() {},
    warn() {},
  }
  const decoder = device.createDecoder(settingsFor(device, settings), sink, {})
  // With a time, as on a link, a line that is cut short gives no value.
  decoder.push({ time: 0, direction: 'rx', port: '', bytes })
  decoder.finish(0)
  return { channels: [...channels.values()], events, rejectedBytes }
}
