import type { CheckKind } from '@shared/api/bench-checks'
import { MUX } from '@shared/protocols/ads1292r/registers/description'
import {
  type ChannelNumber,
  LOW_REFERENCE_VOLTS,
  millivoltsPerCount,
} from '@shared/protocols/ads1292r/registers/meaning'
import { adaptedTo, onInternalInput } from '@shared/protocols/ads1292r/registers/presets'
import { fieldOf, partOf, type RegisterValues, withFields } from '@shared/protocols/ads1292r/registers/values'
import { samplingState } from '@shared/protocols/ads1292r/run'
import { wierSettings } from '@shared/protocols/wier/config'
import { OHMS_PER_CODE, ZERO_CODE } from '@shared/protocols/wier/packet'
import { wierRegisters } from '@shared/protocols/wier/registers'
import { configState } from '@shared/protocols/wier/stream'
import { BridgeDriver } from '../../devices/ads1292r/driver'
import { settings as bridgeSettings } from '../../devices/ads1292r/settings'
import type { Source } from '../../recording/source'
import type { LiveSource } from '../../workbench/live/live-source'

/** What the checks need from a board with an ADS1292R. */
export interface ChipUnderTest {
  /** The names of the chip's channels 1 and 2. */
  readonly channelNames: readonly [string, string]
  readonly externalVolts: number
  /** Streams from the input that the check needs, and gives the registers that then hold. */
  divert(kind: CheckKind): Promise<RegisterValues>
  restore(): Promise<void>
  /** The registers that the sample at `time` was taken with. */
  registersAt(decoded: Source, time: number): RegisterValues | undefined
  toMillivolts(value: number, channel: ChannelNumber, gain: number): number
}

/** The channel that carries the ECG, where a generator goes. */
export const ecgChannelOf = (values: RegisterValues): ChannelNumber => (fieldOf(values, 'PD2') === 1 ? 1 : 2)

function divertedFor(kind: CheckKind, values: RegisterValues): RegisterValues {
  if (kind !== 'response')
    return adaptedTo(partOf(values) ?? 'ADS1292R', onInternalInput(values, kind === 'test' ? MUX.test : MUX.shorted))
  const channel = ecgChannelOf(values)
  return withFields(values, { SINGLE_SHOT: 0, [`PD${channel}`]: 0, [`MUX${channel}`]: MUX.electrodes })
}

function bridge(source: LiveSource): ChipUnderTest {
  return {
    channelNames: ['ch1', 'ch2'],
    externalVolts: bridgeSettings.parse(source.settings).externalReference,
    divert: (kind) => source.driverAs(BridgeDriver).apply((values) => divertedFor(kind, values)),
    // The settings were never changed, so a disconnected bridge gets them when it reconnects.
    restore: async () => void (source.driver && (await source.driverAs(BridgeDriver).apply())),
    registersAt: (decoded, time) => decoded.stateAt(samplingState, time),
    toMillivolts: (value) => value,
  }
}

function wier(source: LiveSource): ChipUnderTest {
  const before = wierSettings.parse(source.settings)
  const switchTo = (test: boolean, streaming: boolean): void => {
    if (source.settings.test !== test || source.settings.streaming !== streaming) source.configure({ test, streaming })
  }
  return {
    channelNames: ['resp', 'ecg'],
    externalVolts: LOW_REFERENCE_VOLTS,
    async divert(kind) {
      switchTo(kind === 'test', true)
      return wierRegisters(wierSettings.parse(source.settings))
    },
    restore: async () => switchTo(before.test, before.streaming),
    registersAt(decoded, time) {
      const config = decoded.stateAt(configState, time)
      return config && wierRegisters(config)
    },
    toMillivolts: (value, channel, gain) =>
      channel === 2 ? value : (value / OHMS_PER_CODE - ZERO_CODE) * millivoltsPerCount(LOW_REFERENCE_VOLTS, gain),
  }
}

export const chipOf = (source: LiveSource): ChipUnderTest =>
  source.device.id === 'wier' ? wier(source) : bridge(source)
