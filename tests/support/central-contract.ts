import { expect, it, vi } from 'vitest'
import type { PeripheralModel } from '@main/links/ble/peripheral-model'
import { systemClock } from '@main/system/clock'
import { type CentralOptions, scanStatus, startScan, stopScan } from '@shared/api/ble'
import { configureSource, connectSource, disconnectSource, sendBytes } from '@shared/api/sources'
import { conditionsState, rssiState, subscribedState, tableState, valueState } from '@shared/protocols/gatt/decoder'
import { NO_BYTES } from '@shared/protocols/gatt/ports'
import { WIER, WIER_SERVICES } from '@shared/protocols/wier/profile'
import { openWorkbench } from './workbench'
import { newWier } from './ble/radio'
import { contents } from './decode'
import { describeWith } from './suites'
import { sleep, until } from './wait'

/** Puts the peripheral on the air, running in real time, and gives the options of the central that reaches it. */
export type Serve = (peripheral: PeripheralModel) => Promise<Partial<CentralOptions>>

export async function benchWithWier(serve: Serve, values = {}) {
  const { wier, controls } = newWier(values)
  const central = await serve(wier)
  const opened = openWorkbench(undefined, systemClock)
  const connect = (device: string, link = {}, settings = {}) =>
    opened.call(connectSource, {
      device,
      settings,
      link: { kind: 'ble', options: { ...central, target: WIER.name, ...link } },
    })
  const eventsOf = (sourceId: string) =>
    contents(opened.bench.live.session).events.filter((event) => event.sourceId === sourceId)
  const stateOf = (sourceId: string, key) => opened.bench.live.session.sources.get(sourceId)?.stateAt(key, Infinity)
  return { ...opened, wier, controls, central, connect, eventsOf, stateOf }
}

interface Traits {
  /** What stands for the peripheral's address. */
  address?: string
  /** Where these differ from a central that reports all. */
  conditions?: object
  neverAnswersRssi?: boolean
}

/** What every central must do, as seen through the workbench. */
export function describeCentral(title: string, serve: Serve, traits: Traits = {}) {
  const timing = { intervalMs: expect.toSatisfy((ms) => ms >= 7.5 && ms <= 15), latency: 0, timeoutMs: 4000 }
  const conditions = { version: 1, timing, measuresRssi: true, hidesRefusals: false, ...traits.conditions }

  describeWith(['socat'], `the contract of a central: ${title}`, () => {
    it('scans with name, RSSI and services, names what is in range of a missing target, then browses GATT', async () => {
      const { call, latest, connect, central, wier, controls, eventsOf, stateOf } = await benchWithWier(serve)
      const { address = wier.address } = traits
      await call(startScan, central)
      await expect
        .poll(() => latest(scanStatus).found)
        .toContainEqual({
          name: WIER.name,
          address,
          rssi: expect.closeTo(-52, -1.3),
          services: ['180f', WIER.service],
        })
      await expect(connect('gatt', { target: 'Nobody', timeout: 0.2 })).rejects.toThrow(
        /No Bluetooth device "Nobody" was found in 0.2 s/,
      )

      const sourceId = await connect('gatt', { target: address.toUpperCase() }, { subscribe: '' })
      await call(stopScan)
      await expect
        .poll(() => stateOf(sourceId, tableState)?.services)
        .toEqual(expect.arrayContaining([...WIER_SERVICES]))
      const send = (port: string, bytes = NO_BYTES) => call(sendBytes, { sourceId, port, bytes })
      await send('2a26/read')
      expect(stateOf(sourceId, valueState('2a26'))).toBe(Buffer.from('220615-C').toString('hex'))
      await send(WIER.config, Uint8Array.of(0x0d))
      expect(wier.config).toMatchObject({ rate: 250, gain: 3, streaming: false })
      await expect(send('2a26', Uint8Array.of(1))).rejects.toThrow('Firmware Revision offers only: read.')
      await expect(send('ffff/read')).rejects.toThrow('no characteristic "ffff"')

      const batteryBecomes = async (percent: number) => {
        controls.battery = percent
        await until(() => wier.read('2a19')[0] === percent, 'the battery')
        await send('2a19/read')
      }
      await send('2a19/subscribe', Uint8Array.of(1))
      await send('2a19/subscribe', Uint8Array.of(1))
      await batteryBecomes(50)
      await send('2a19/subscribe', Uint8Array.of(0))
      await batteryBecomes(49)
      const notifications = eventsOf(sourceId).filter(({ name }) => name === 'notification')
      expect(notifications.map(({ summary }) => summary)).toEqual(['Battery Level: 50 %'])
      await expect.poll(() => stateOf(sourceId, conditionsState)).toEqual(conditions)
      if (conditions.measuresRssi && !traits.neverAnswersRssi)
        await expect.poll(() => stateOf(sourceId, rssiState)).toBeLessThan(-40)
      else expect(await sleep(1500).then(() => stateOf(sourceId, rssiState))).toBeUndefined()
      await call(disconnectSource, { sourceId })
      await expect.poll(() => wier.advertisingInterval).not.toBeNull()
    })

    it('streams 1,000 samples/s, counts injected losses exactly, and resumes undoubled after the link drops', async () => {
      const { bench, call, connect, wier, controls, eventsOf, stateOf } = await benchWithWier(serve, { loss: 5 })
      const sourceId = await connect('wier', {}, { rate: 1000 })
      const ecg = () =>
        bench.live.session.channels.find(({ id }) => id === `${sourceId}/ecg`)?.samples ?? { length: 0, lost: 0 }
      const morePackets = async (count: number) => {
        const goal = wier.totals.sent + count
        await until(() => wier.totals.sent >= goal, 'packets')
      }
      await morePackets(100)
      // Reads must not cost a packet: of another characteristic, subscribed or not.
      for (const port of ['2a26', '2a19', '2a26', '2a19'])
        await call(sendBytes, { sourceId, port: `${port}/read`, bytes: NO_BYTES })
      expect(stateOf(sourceId, valueState('2a19'))).toBe(Buffer.from(wier.read('2a19')).toString('hex'))
      await morePackets(100)
      // Only a later packet reveals a loss.
      controls.loss = 0
      await morePackets(5)
      await call(configureSource, { sourceId, settings: { streaming: false } })
      await until(() => !wier.config.streaming, 'the stop')
      await expect.poll(() => ecg().length).toBe(3 * (wier.totals.sent + wier.totals.lost))
      expect(wier.totals.lost).toBeGreaterThan(0)
      expect(ecg().lost).toBe(3 * wier.totals.lost)

      await call(configureSource, { sourceId, settings: { streaming: true, gain: 12 } })
      await morePackets(20)
      const writes = vi.spyOn(wier, 'write')
      controls.dropAfter = 0.001
      await until(() => wier.advertisingInterval !== null, 'the drop')
      controls.dropAfter = 0
      await morePackets(100)
      expect(writes.mock.calls.map(([uuid, bytes]) => [uuid, ...bytes])).toEqual([[WIER.config, 0x9b]])
      await expect.poll(() => stateOf(sourceId, subscribedState)?.toSorted()).toEqual(['2a19', WIER.samples])
      await call(disconnectSource, { sourceId })

      const events = eventsOf(sourceId)
      expect(events.filter(({ type }) => type === 'link').map(({ fields }) => fields?.state)).toEqual([
        'open',
        'lost',
        'open',
        'closed',
      ])
      expect(events.filter(({ type }) => type === 'problem' || type === 'restart')).toEqual([])
      expect(ecg().lost).toBe(3 * wier.totals.lost)
      expect(wier.config.streaming).toBe(false)
    })
  })
}
