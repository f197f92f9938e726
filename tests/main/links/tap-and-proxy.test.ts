import { expect, it } from 'vitest'
import { systemClock } from '@main/system/clock'
import { connectSource, sendBytes } from '@shared/api/sources'
import { concatBytes, parseHex } from '@shared/util/bytes'
import { Random } from '@shared/util/random'
import { openWorkbench } from '../../support/workbench'
import { simulatedTraffic } from '../../support/bgapi'
import { tempFolder } from '../../support/clean-up'
import { cliJson, startCli } from '../../support/cli'
import { contents } from '../../support/decode'
import { openPty, openPtyPair } from '../../support/pty'
import { describeWith } from '../../support/suites'
import { until } from '../../support/wait'

async function connect(kind: string, options: object, settings = {}) {
  const { bench, call } = openWorkbench(undefined, systemClock)
  const sourceId = await call(connectSource, { device: 'bgapi', settings, link: { kind, options: { ...options } } })
  const events = () => contents(bench.live.session).events
  const rows = () => events().flatMap(({ type, direction, name }) => (type === 'bgapi' ? [`${direction} ${name}`] : []))
  return { bench, call, sourceId, events, rows }
}

describeWith(['socat'], 'the ways into a BGAPI line', () => {
  it('a tap merges two ports, sends nothing, and reports a missing response in silence', async () => {
    const [fromModule, fromHost] = await Promise.all([openPty(), openPty()])
    const options = { path: fromModule.path, otherPath: fromHost.path, baudRate: 1_000_000 }
    const { rows, events, call, sourceId } = await connect('tap', options, { timeout: 0.05 })
    await fromHost.write(parseHex('04 00 00 06 04'))
    await expect.poll(() => events().at(-1)?.fields?.code).toBe('missing-response')
    await fromModule.write(parseHex('00 02 06 04 00 00'))
    await expect.poll(rows).toEqual(['tx gap_end_procedure', 'rx gap_end_procedure'])
    expect(events().at(-1)?.fields?.latencyMs).toBeGreaterThan(50)
    await expect(call(sendBytes, { sourceId, bytes: Uint8Array.of(0) })).rejects.toThrow(/only listens/)
    expect(fromModule.received().length + fromHost.received().length).toBe(0)
  })

  it('a tap whose second port is missing leaves the first one free', async () => {
    const { path } = await openPty()
    await expect(connect('tap', { path, otherPath: `${path}-absent` })).rejects.toThrow(/absent/)
    await expect(connect('tap', { path })).resolves.toBeDefined()
  })

  it('a proxy passes every byte unchanged both ways, frames or not', async () => {
    const [module, host] = await Promise.all([openPty(), openPty()])
    const { rows } = await connect('proxy', { path: module.path, hostPath: host.path })
    const random = new Random(1)
    const [down, up] = ['00 00 06 04', '00 02 06 04 00 00'].map((frame) =>
      Buffer.concat([parseHex(frame), Uint8Array.from({ length: 50_000 }, () => random.below(256))]),
    )
    await Promise.all([host.write(down), module.write(up)])
    await until(() => module.received().length >= down.length && host.received().length >= up.length, 'the bytes')
    expect([module.received().equals(down), host.received().equals(up)]).toEqual([true, true])
    expect(rows()).toEqual(expect.arrayContaining(['tx gap_end_procedure', 'rx gap_end_procedure']))
  })

  it('record takes a tap of the host’s side alone, and decode prints its frames', async () => {
    const wire = await openPty()
    const out = `${tempFolder()}/tap.mcap`
    const flags = ['--link', 'tap', '--link-option', 'direction=tx', '--baud', '1000000']
    const recording = startCli(['record', '--device', 'bgapi', '--port', wire.path, ...flags, '--out', out])
    await recording.printed(/Recording/)
    const sent = simulatedTraffic(1).filter(({ direction }) => direction === 'tx')
    await wire.write(concatBytes(sent.map(({ bytes }) => bytes)))
    const frames = async () => (await cliJson('decode', out).catch(() => [])).filter(({ type }) => type === 'bgapi')
    await until(async () => (await frames()).length === sent.length, 'the frames')
    expect((await recording.stop()).code).toBe(0)
    expect((await frames())[2]).toMatchObject({
      direction: 'tx',
      kind: 'command',
      name: 'gap_set_mode',
      params: { discover: 2, connect: 2 },
    })
  })

  it('simulate plays a dongle that answers a host', async () => {
    const pair = await openPtyPair()
    await startCli(['simulate', 'bgapi', '--port', pair.device]).printed(/Simulating/)
    const { call, sourceId, rows } = await connect('serial', { path: pair.host })
    await call(sendBytes, { sourceId, bytes: parseHex('00 00 00 08') })
    await expect.poll(rows).toEqual(['tx system_get_info', 'rx system_get_info'])
  })
})
