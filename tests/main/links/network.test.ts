import dns from 'node:dns'
import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { Senders } from '@main/links/udp/senders'
import { SilenceWatch } from '@main/links/udp/silence-watch'
import { parseEndpoint } from '@shared/api/network'
import { parseHex, toHex } from '@shared/util/bytes'
import { board as described, present } from '../../support/boards'
import { later, tempFolder } from '../../support/clean-up'
import { runCli, startCli } from '../../support/cli'
import { readAll } from '../../support/decode'
import { linkStates, longestStep, olimexFrames, recordOver } from '../../support/live-link'
import { freeUdpPort, openTcpBoard, openUdpBoard } from '../../support/sockets'

it('reads addresses', () => {
  expect(parseEndpoint('[fe80::1%en0]:23')).toEqual({ host: 'fe80::1%en0', port: 23 })
  expect(parseEndpoint(' bench-pi.local:2000 ')).toEqual({ host: 'bench-pi.local', port: 2000 })
  for (const text of ['', 'host', '2000', 'host:0', 'host:65536', '::1:23', 'tcp://host:1', 'a b:1', '[host]:1'])
    expect(parseEndpoint(text), text).toBeNull()
})

describe('TCP', () => {
  it('reconnects into the same recording, and shows the gap', async () => {
    const first = await openTcpBoard()
    const link = await recordOver('olimex', 'tcp', { target: first.target })
    const [before, after] = [olimexFrames(10), olimexFrames(10, 10)]
    await first.send(before.bytes)
    await link.received(170)
    await first.close()
    await link.reaches('lost')
    await (await openTcpBoard(first.port)).send(after.bytes)
    await link.received(340)
    const replay = await link.replay()
    expect(present(replay.values)).toEqual(olimexFrames(20).expected)
    expect(longestStep(replay.times.ch1)).toBeGreaterThan(0.4)
    expect(linkStates(replay)).toEqual(['open', 'lost', 'open', 'closed'])
  })

  it('speaks telnet to a server that opens with it, also in a write that comes first', async () => {
    const server = await openTcpBoard()
    const description = described([{ const: 'aa' }, { name: 'v', type: 'u8' }], { start: 'ff 01' })
    const link = await recordOver('board', 'tcp', { target: server.target }, { description })
    await server.send(parseHex('fffb03 fffb01 fffe01 fffd00 aa01 aaffff aa03 aa04'))
    await expect.poll(() => toHex(server.received())).toBe('fffd00fffb00fffd03fffd01ffff01')
    expect(link.source.warnings.join()).toContain('read as telnet')
    expect((await link.replay()).values).toEqual({ v: [1, 255, 3, 4] })
  })

  it('passes on what only began like a banner, and gives up a silent peer when asked to', async () => {
    const server = await openTcpBoard()
    const link = await recordOver('text', 'tcp', { target: server.target, silence: 0.7 })
    await server.send('SEG')
    await link.received(3)
    await link.reaches('lost')
    expect(link.source.status(0).message).toContain('sent nothing for 0.7 s')
  })

  it('names why it cannot connect', async () => {
    const { target, close } = await openTcpBoard()
    await close()
    await expect(recordOver('text', 'tcp', { target })).rejects.toThrow(`${target}: the connection was refused`)

    const lookup = vi.spyOn(dns, 'lookup')
    later(() => lookup.mockRestore())
    lookup.mockImplementation((_name, _options, done) => done(Object.assign(new Error(), { code: 'ENOTFOUND' })))
    await expect(recordOver('text', 'tcp', { target: 'localhost:1' })).rejects.toThrow('no host has that name')
    lookup.mockImplementation(() => {})
    await expect(recordOver('text', 'tcp', { target: 'localhost:1', timeout: 0.05 })).rejects.toThrow(
      'no answer in 0.05 s',
    )
  })

  it('blames no baud rate for bytes that do not decode', async () => {
    const server = await openTcpBoard()
    const link = await recordOver('text', 'tcp', { target: server.target })
    await server.send('\x01\x02\x04\x05\n'.repeat(20))
    await link.received(100)
    const { problems, warnings } = await link.replay()
    expect([...problems, ...warnings].join()).toMatch(/not text\..*nothing decodes/)
    expect([...problems, ...warnings].join()).not.toMatch(/baud/)
  })
})

describe('UDP', () => {
  it('keeps datagrams apart, answers the sender, and refuses a port in use', async () => {
    const [port, sender] = [await freeUdpPort(), await openUdpBoard()]
    const description = described([{ name: 'level', type: 'u16' }], { framing: 'packet', byteOrder: 'big' })
    const link = await recordOver('board', 'udp', { target: port }, { description })
    expect(link.source.label).toBe(`UDP 127.0.0.1:${port}`)
    await expect(link.send('go')).rejects.toThrow('no one to send to')
    for (const bytes of [[0, 1], [9], [], [0, 2]]) await sender.send(port, bytes)
    await link.received(5)
    await link.send('go')
    await expect.poll(() => sender.received).toEqual(['go'])
    await expect(recordOver('text', 'udp', { target: port })).rejects.toThrow(`127.0.0.1:${port}: the port is in use`)
    expect(present((await link.replay()).values)).toEqual({ level: [1, 2] })
  })

  it.each([
    ['olimex', {}, olimexFrames(5).bytes, 'ch1'],
    ['text', { rate: 250 }, 'v:1\nv:2\nv:3\nv:4\nv:5', 'v'],
  ])('%s: shows the gap where a sender restarts', async (device, settings, datagram, channel) => {
    const port = await freeUdpPort()
    const link = await recordOver(device, 'udp', { target: port }, settings)
    await (await openUdpBoard()).send(port, datagram)
    await link.reaches('lost')
    await (await openUdpBoard()).send(port, datagram)
    await link.received(2 * datagram.length)
    const { values, times, events } = await link.replay()
    expect(linkStates({ events })).toEqual(['open', 'lost', 'open', 'closed'])
    const kept = times[channel].filter((_, at) => !Number.isNaN(values[channel][at]))
    expect(kept).toHaveLength(10)
    expect(longestStep(kept)).toBeGreaterThan(1.5)
  })

  it('waits longer for a slow sender, but not for a fast one that was away once', () => {
    const watch = new SilenceWatch()
    expect(watch.hasStopped(100)).toBe(false)
    for (const time of [100, 100.01, 110, 110.01]) watch.hear(time)
    expect([watch.hasStopped(125), watch.hasStopped(141)]).toEqual([false, true])
    for (let time = 200; time <= 202; time += 0.125) watch.hear(time)
    expect([watch.hasStopped(203), watch.hasStopped(204)]).toEqual([false, true])
  })

  it('takes one address at a time, and says what it left out or merged', () => {
    const senders = new Senders('')
    const from = (host: string, port: number, time: number) => senders.accepts({ host, port }, time)
    expect([1, 2, 3].map((port) => from('127.0.0.1', port, 0))).toEqual([true, true, true])
    expect([...senders.warnings]).toEqual([])
    expect([from('127.0.0.2', 1, 1), from('127.0.0.1', 2, 2), from('127.0.0.2', 1, 7)]).toEqual([false, true, true])
    expect([...senders.warnings].join()).toMatch(/127.0.0.2 are left out.*Several programs.*now comes from 127.0.0.2/)
    const only = new Senders('127.0.0.2')
    expect(['127.0.0.1', '::ffff:127.0.0.2'].map((host) => only.accepts({ host, port: 1 }, 0))).toEqual([false, true])
  })
})

describe('record', () => {
  const record = (...flags: string[]) => {
    const out = join(tempFolder(), 'out.mcap')
    return { out, ...startCli(['record', '--device', 'text', '--out', out, ...flags]) }
  }

  it('--tcp leaves out RTT’s banner', async () => {
    const server = await openTcpBoard()
    const { out, exited } = record('--tcp', server.target, '--seconds', '0.5', '--baud', '9600')
    await server.send(
      'SEGGER J-Link V6.44 - Real time terminal output\r\nJ-Link V10.1, SN=600111924\r\nProcess: JLinkExe\r\nv:1\nv:2\n',
    )
    expect(await exited).toMatchObject({ code: 0, stderr: expect.stringContaining('--baud is not used with --tcp') })
    expect(await readAll(out)).toMatchObject({ values: { v: [1, 2] }, problems: [] })
  })

  it('--udp says what to check when nothing comes', async () => {
    const { stderr } = await record('--udp', String(await freeUdpPort()), '--seconds', '0.05').exited
    expect(stderr).toMatch(/from UDP 127\.0\.0\.1:\d+[^]*sent nothing\. Check where it sends to/)
  })

  it('refuses a malformed address as wrong usage', async () => {
    const result = await runCli('record', '--device', 'text', '--out', 'x.mcap', '--tcp', '19021')
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('HOST:PORT, such as') })
  })
})
