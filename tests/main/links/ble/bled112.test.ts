import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { SimulatedDongle } from '@main/devices/bgapi/dongle'
import { connectSource, injectFault, sendBytes } from '@shared/api/sources'
import { rssiState, valueState } from '@shared/protocols/gatt/decoder'
import { WIER } from '@shared/protocols/wier/profile'
import { openWorkbench } from '../../../support/workbench'
import { plugInDongle } from '../../../support/ble/dongle'
import { benchWithWier, describeCentral } from '../../../support/central-contract'
import { later, tempFolder } from '../../../support/clean-up'
import { runCli } from '../../../support/cli'
import { contents } from '../../../support/decode'
import { describeWith } from '../../../support/suites'

describeCentral('BLED112', plugInDongle)

describeWith(['socat'], 'a BLED112', () => {
  it('finds a name that is padded with zero bytes, and discards an RSSI of +25', async () => {
    let rssi = 25
    const reading = vi.spyOn(SimulatedDongle.prototype, 'rssi').mockImplementation(() => rssi)
    later(() => reading.mockRestore())
    const { bench, connect, stateOf } = await benchWithWier((wier) =>
      plugInDongle(Object.assign(wier, { name: 'WiER\0\0\0' })),
    )
    const sourceId = await connect('gatt', { target: 'WiER' })
    const asked = () => contents(bench.live.session).events.filter(({ name }) => /get_rssi/.test(name)).length
    await expect.poll(asked).toBeGreaterThanOrEqual(4)
    expect(stateOf(sourceId, rssiState)).toBeUndefined()
    rssi = -60
    await expect.poll(() => stateOf(sourceId, rssiState)).toBe(-60)
  })

  it('reads and writes values longer than one packet, after failed attempts to connect', async () => {
    const long = Uint8Array.from({ length: 50 }, (_, at) => at)
    const written: number[][] = []
    const { call, connect, stateOf } = await benchWithWier((wier) => {
      wier.read = () => long
      wier.write = (_uuid, bytes) => void written.push([...bytes])
      return plugInDongle(wier, { failedConnects: 50 })
    })
    const sourceId = await connect('gatt', { attempts: 20 }, { subscribe: '' })
    await call(sendBytes, { sourceId, port: '2a26/read', bytes: new Uint8Array(0) })
    await call(sendBytes, { sourceId, port: WIER.config, bytes: long })
    expect(stateOf(sourceId, valueState('2a26'))).toBe(Buffer.from(long).toString('hex'))
    expect(written).toEqual([[...long]])
  })
})

describe('the simulated BLED112', () => {
  it('takes none of the time to connect from the seconds of a recording', async () => {
    const out = join(tempFolder(), 'a.mcap')
    const link = ['--ble', WIER.name, '--link-option', 'central=bled112-simulator']
    const { stderr } = await runCli('record', '--device', 'wier', ...link, '--seconds', '1', '--out', out)
    expect(stderr).toMatch(/Recorded [\d.]+ s:/)
  })

  it('shows its traffic beside the WiER’s traces, survives an unplug, and stops the WiER before it closes', async () => {
    const { bench, call, clock } = openWorkbench()
    const link = { kind: 'ble', options: { central: 'bled112-simulator', target: WIER.name } }
    const connecting = call(connectSource, { device: 'wier', link })
    while (bench.live.connected.length < 2) await clock.advance(0.1)
    const wier = await connecting
    const [dongle] = bench.live.sources.keys()
    const samples = () => bench.live.session.channel(`${wier}/ecg`).length
    await clock.advance(1)
    const before = samples()
    await call(injectFault, { sourceId: dongle, fault: 'unplug' })
    await clock.advance(3)
    expect(samples()).toBeGreaterThan(before + 300)
    expect([...bench.live.sources.keys()]).toEqual([dongle, wier])

    await Promise.all([bench.live.stop(), clock.advance(1)])
    const { events, values, problems } = contents(bench.live.session)
    const discovered = events.filter(({ name }) => name === 'discover').map(({ fields }) => fields?.name)
    expect(discovered).toEqual([WIER.name, WIER.name])
    const commands = events.filter(({ fields }) => fields?.kind === 'command')
    expect(commands.at(-1)?.name).toBe('connection_disconnect')
    expect(commands.findLast(({ fields }) => fields?.attribute === WIER.config)?.fields?.params).toMatchObject({
      data: '02',
    })
    expect([Object.keys(values), bench.live.session.channels.length, problems]).toEqual([['ecg', 'resp'], 2, []])
  })
})
