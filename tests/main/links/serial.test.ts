import { EventEmitter } from 'node:events'
import { expect, it, vi } from 'vitest'
import { openFailure } from '@main/links/serial/open-failure'
import { patchPort } from '@main/links/serial/port-patches'
import { systemClock } from '@main/system/clock'
import { framings } from '@shared/api/serial'
import { session, setChannelSetup, startRecording } from '@shared/api/session'
import { connectSource, recallDevice, sendBytes, setSignals } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'
import { tempFile, tempFolder } from '../../support/clean-up'
import { contents, readAll, toBytes } from '../../support/decode'
import { openPty } from '../../support/pty'
import { describeWith } from '../../support/suites'
import { sleep } from '../../support/wait'

const serial = (path: string, options = {}) => ({ kind: 'serial', options: { path, ...options } })

function liveBench(folder = tempFolder()) {
  const workbench = openWorkbench(folder, systemClock)
  const connect = (path, options = {}) =>
    workbench.call(connectSource, { device: 'text', settings: { rate: 100 }, link: serial(path, options) })
  return {
    ...workbench,
    connect,
    state: () => workbench.latest(session).sources[0].link.state,
    values: () => contents(workbench.bench.live.session).values,
  }
}

describeWith(['socat'], 'a serial port', () => {
  it('notices a hang-up, and comes back into the same recording with a gap', async () => {
    const { bench, call, connect, state, values } = liveBench()
    const board = await openPty()
    await connect(board.path)
    const path = await call(startRecording)
    await board.write('1\n2\n3\n')
    await expect.poll(values).toEqual({ ch1: [1, 2, 3] })
    await board.hangUp()
    await expect.poll(state).toBe('lost')

    const again = await openPty(board.path)
    await expect.poll(state).toBe('open')
    await again.write('4\n5\n6\n')
    await expect.poll(() => values().ch1).toHaveLength(6)
    await bench.live.stop()
    const replay = await readAll(path)
    expect(replay.values).toEqual({ ch1: [1, 2, 3, 4, 5, 6] })
    expect(replay.times.ch1[3] - replay.times.ch1[2]).toBeGreaterThan(0.4)
    expect(replay.events.map(({ name }) => name)).toEqual(['link lost', 'link open', 'link closed'])
  })

  it('fails a write with a clear message when it is unplugged meanwhile, and keeps the bytes in the recording', async () => {
    const { bench, call, connect, state } = liveBench()
    const board = await openPty()
    const sourceId = await connect(board.path)
    const path = await call(startRecording)
    board.fromHost.pause()
    const writes = Array.from({ length: 16 }, () =>
      call(sendBytes, { sourceId, bytes: new Uint8Array(65_536) }).catch((error) => error.message),
    )
    await board.hangUp()
    expect((await Promise.all(writes)).at(-1)).toMatch(/^Cannot send to .*(unplugged|closed)/)
    await expect.poll(state).toBe('lost')
    await bench.live.stop()
    expect((await readAll(path)).events.filter(({ type }) => type === 'sent')).toHaveLength(16)
  })

  it('goes on reading while a write waits for room, and then finishes the write', async () => {
    const { call, connect, values } = liveBench()
    const board = await openPty()
    const sourceId = await connect(board.path)
    board.fromHost.pause()
    const writes = Array.from({ length: 16 }, () => call(sendBytes, { sourceId, bytes: new Uint8Array(65_536) }))
    await Promise.race([Promise.all(writes), sleep(300)])
    await board.write('1\n2\n3\n')
    await expect.poll(values).toEqual({ ch1: [1, 2, 3] })
    board.fromHost.resume()
    await expect.poll(() => board.received().length).toBe(16 * 65_536)
  })

  it('shares one time axis with another, and carries what is sent', async () => {
    const { bench, call, connect } = liveBench()
    const boards = [await openPty(), await openPty()]
    for (const board of boards) await connect(board.path, { parity: 'even', stopBits: 2 })
    await Promise.all(boards.map((board, at) => board.write(`v${at}:1\n`.repeat(3))))
    await call(sendBytes, { sourceId: 's2', bytes: toBytes('ping') })
    await expect.poll(() => bench.live.session.channels.map(({ id }) => id).sort()).toEqual(['s1/v0', 's2/v1'])
    await expect.poll(() => boards.map((board) => String(board.received()))).toEqual(['', 'ping'])
    await expect(call(setSignals, { sourceId: 's1', dtr: false, rts: true })).rejects.toThrow(/cannot be set/)
    expect(bench.live.source('s1').warnings).toEqual([])
  })

  it('warns when DTR cannot be turned off, and refuses a framing that only Windows has', async () => {
    const { connect, latest } = liveBench()
    const board = await openPty()
    await expect(connect(board.path, { parity: 'mark' })).rejects.toThrow(/only on Windows/)
    await expect(connect(board.path, { stopBits: 1.5 })).rejects.toThrow(/only on Windows/)
    expect(latest(framings)).toEqual({ parities: ['none', 'even', 'odd'], stopBits: [1, 2] })
    await connect(board.path, { dtr: false })
    expect(latest(session).sources[0].link.warnings).toEqual([expect.stringMatching(/^DTR and RTS cannot be set/)])
  })

  it('says what to do when it is busy, missing or no port at all', async () => {
    const { connect } = liveBench()
    const board = await openPty()
    await connect(board.path)
    await expect(connect(board.path)).rejects.toThrow(/is busy\. Close the program/)
    await expect(connect(`${board.path}-not`)).rejects.toThrow(/There is no port .* Plug the board in/)
    const file = tempFile('plain.txt', 'precious')
    await expect(connect(file)).rejects.toThrow(/not a serial port/)
  })

  it('is remembered with its settings and channel names by the next run', async () => {
    const board = await openPty()
    const first = liveBench()
    await first.connect(board.path, { baudRate: 57600 })
    await board.write('1\n2\n3\n')
    await expect.poll(first.values).toHaveProperty('ch1')
    await first.call(setChannelSetup, { channelId: 's1/ch1', setup: { name: 'probe' } })
    await first.close()

    const second = liveBench(first.folder)
    const again = await openPty(await board.hangUp().then(() => board.path))
    expect(await second.call(recallDevice, { link: serial(board.path) })).toMatchObject({
      device: 'text',
      settings: { rate: 100 },
      link: { options: { baudRate: 57600 } },
    })
    await second.connect(board.path)
    await again.write('1\n2\n3\n')
    await expect.poll(second.values).toEqual({ probe: [1, 2, 3] })
  })
})

it('fails loudly on a serialport without a poller, and wakes a Node that would leave its reads waiting', () => {
  expect(() => patchPort({ port: {} })).toThrow(/no poller/)
  const wakes = (nodeVersion) => {
    const poller = Object.assign(new EventEmitter(), { poll() {} })
    patchPort({ port: { poller, read() {} } }, nodeVersion)
    const spy = vi.spyOn(globalThis, 'setImmediate')
    poller.emit('readable')
    const { length } = spy.mock.calls
    spy.mockRestore()
    return length
  }
  expect(['20.19.0', '26.3.1', '26.4.0', '27.0.0'].map(wakes)).toEqual([0, 0, 1, 1])
})

it('names the group to join when a port is forbidden, and takes Windows’ refusal for a busy port', () => {
  expect(
    openFailure('/dev/ttyUSB0', new Error('Error: Permission denied, cannot open /dev/ttyUSB0'), 'linux').message,
  ).toMatch(/usermod -aG dialout/)
  expect(openFailure('COM3', new Error('Opening COM3: Access denied'), 'win32').message).toMatch(/busy/)
})
