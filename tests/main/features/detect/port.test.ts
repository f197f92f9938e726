import { describe, expect, it } from 'vitest'
import { searchBaudRates } from '@main/features/detect/baud-search'
import { systemClock } from '@main/system/clock'
import { detectPort, detectProgress, stopDetecting } from '@shared/api/detect'
import { session, startRecording } from '@shared/api/session'
import { connectSource, recallDevice, setBaudRate } from '@shared/api/sources'
import { Random } from '@shared/util/random'
import { contents, readAll } from '../../../support/decode'
import { ManualClock } from '../../../support/manual-clock'
import { openMockBoard, printedLines, speedOf, unknownFrames } from '../../../support/mock-board'
import { openPty } from '../../../support/pty'
import { describeWith } from '../../../support/suites'
import { receivedAt } from '../../../support/uart'
import { until } from '../../../support/wait'
import { openWorkbench } from '../../../support/workbench'

interface Board {
  send: (tick: number) => string | Uint8Array
  /** None for a native USB port. */
  baudRate?: number
  period?: number
  boot?: number
  /** The port drops what it cannot frame. */
  drops?: boolean
}

/** The search against a model of a UART, whose adapter holds bytes for 16 ms. */
async function search({ send, baudRate, period = 0.04, boot = 0, drops = false }: Board) {
  const clock = new ManualClock()
  const rates: number[] = []
  let [opened, closedAt, tick] = [0, NaN, 0]
  const found = searchBaudRates(
    async (first, { data }) => {
      opened++
      rates.push(first)
      const emit = () => {
        const rate = rates.at(-1)
        const bytes = receivedAt(Buffer.from(send(tick++)), baudRate ?? rate, rate)
        if (bytes.length > 0 && !(drops && rate !== baudRate)) clock.after(0.016, () => data(bytes))
      }
      clock.after(boot, () => clock.every(period, emit))
      return { setBaudRate: async (rate) => void rates.push(rate), close: async () => void (closedAt = clock.now()) }
    },
    { clock, signal: new AbortController().signal, savedBoards: [] },
  )
  await Promise.resolve()
  while (Number.isNaN(closedAt) && clock.now() < 9.1) await clock.advance(0.1)
  expect([opened, closedAt < 9.1]).toEqual([1, true])
  return { ...(await found), seconds: closedAt, rates }
}

const oneLine = (tick: number) => `temp:${21 + tick / 10}\r\n`
const olimex = (tick: number) =>
  Buffer.concat(
    Array.from({ length: 10 }, (_, at) => Buffer.from([0xa5, 0x5a, 2, 10 * tick + at, ...Array(13).fill(at % 3)])),
  )

describe('the search for a baud rate', () => {
  it.each([4800, 9600, 57600, 74880, 115200, 230400, 250000, 921600, 1000000, 2000000])(
    'finds a sketch at %i baud after its boot',
    async (baudRate) => {
      const found = await search({ send: printedLines, baudRate, boot: 2 })
      expect(found).toMatchObject({ match: { name: 'text' }, baudRate, anyBaudRate: false })
    },
  )

  it.each([9600, 19200, 38400, 57600, 115200])('finds one line a second at %i baud', async (baudRate) => {
    for (const boot of [0, 1.3, 1.95])
      expect(await search({ send: oneLine, baudRate, period: 1, boot })).toMatchObject({
        match: { name: 'text' },
        baudRate,
      })
  })

  it('finds a board whose bytes the port drops at every other rate', async () => {
    expect((await search({ send: printedLines, baudRate: 460800, drops: true, boot: 2 })).baudRate).toBe(460800)
    expect((await search({ send: oneLine, baudRate: 9600, drops: true, period: 1, boot: 1 })).baudRate).toBe(9600)
  })

  it('stops as soon as it is sure, and gives the rate in use rather than the usual one', async () => {
    const found = await search({ send: olimex, baudRate: 115200 })
    expect(found).toMatchObject({ match: { name: 'olimex' }, baudRate: 115200, rates: [115200, 57600] })
    expect(found.seconds).toBeLessThan(2)
  })

  it('gives the device’s own rate where any will do, and says so', async () => {
    const found = await search({ send: olimex })
    expect(found).toMatchObject({
      baudRate: 57600,
      anyBaudRate: true,
      reason: expect.stringContaining('any baud rate'),
    })
  })

  it.each([9600, 38400, 57600, 115200, 230400, 921600, 1000000, undefined])(
    'names unknown frames at %s baud',
    async (baudRate) => {
      expect(await search({ send: unknownFrames, baudRate })).toMatchObject({
        match: null,
        frameLength: 9,
        baudRate: baudRate ?? 115200,
        anyBaudRate: !baudRate,
      })
    },
  )

  it('tells silence, noise and words apart', async () => {
    const random = new Random(3)
    const silent = await search({ send: () => '' })
    expect(silent).toMatchObject({ outcome: 'silent', baudRate: null, reason: expect.stringMatching(/silent.*Cyton/) })
    const noise = await search({ send: () => Uint8Array.from({ length: 20 }, () => random.below(256)) })
    expect(noise).toMatchObject({ outcome: 'unknown', match: null, baudRate: null })
    const words = await search({ send: () => 'Sensor not found\r\n', baudRate: 9600, period: 0.5 })
    expect(words).toMatchObject({
      outcome: 'words',
      baudRate: 9600,
      preview: { lines: expect.arrayContaining(['Sensor not found']) },
    })
  })
})

describeWith(['socat'], 'on a real port', () => {
  const connection = (path: string, more = {}) => ({
    device: 'text',
    link: { kind: 'serial', options: { path, ...more } },
  })

  it('gives the port up to a connection, to Cancel and to a reload, and takes none that is in use', async () => {
    const { path } = await openPty()
    const { bench, call, latest } = openWorkbench(undefined, systemClock)
    const stops = [
      () => call(stopDetecting),
      () => bench.api.unsubscribe(bench.api.subscribe(() => {})),
      () => call(connectSource, connection(path)),
    ]
    for (const stop of stops) {
      const found = call(detectPort, { path })
      await until(() => latest(detectProgress)?.path === path, 'listening')
      await stop()
      expect(await found).toBeNull()
    }
    await expect(call(detectPort, { path })).rejects.toThrow('is in use on this bench')
    expect(latest(session).sources[0].link.state).toBe('open')
  })

  it('changes the baud rate without disconnecting, for the recording and for good', async () => {
    const board = await openMockBoard(printedLines, 9600)
    const { bench, call, latest } = openWorkbench(undefined, systemClock)
    const file = await call(startRecording)
    const sourceId = await call(connectSource, connection(board.path, { baudRate: 57600 }))
    const source = bench.live.source(sourceId)
    const { link } = source
    const samples = () => bench.live.session.channels.find(({ name }) => name === 'ppg')?.length ?? 0
    await until(() => latest(session).sources[0].link.undecodedWarning !== null, 'the warning')
    await expect(call(setBaudRate, { sourceId, baudRate: 3 })).rejects.toThrow('baudRate')

    await call(setBaudRate, { sourceId, baudRate: 9600 })
    await until(() => samples() > 20, 'samples')
    expect(source.link).toBe(link)
    expect(latest(session).sources[0].link).toMatchObject({ baudRate: 9600, warnings: [] })
    expect((await call(recallDevice, connection(board.path))).link.options.baudRate).toBe(9600)

    await board.unplug()
    await until(() => source.state === 'lost', 'the loss')
    await openPty(board.path)
    await until(() => source.state === 'open', 'the reconnection')
    expect(await speedOf(board.path)).toBe(9600)

    await bench.live.stop()
    bench.live.session.finish()
    const replay = await readAll(file)
    expect(replay.values).toEqual(contents(bench.live.session).values)
    expect(replay.events.map(({ summary }) => summary)).toContain('The baud rate is now 9600.')
  })
})
