import { describe, expect, it } from 'vitest'
import { startRecording, stopRecording } from '@shared/api/session'
import { moduleState } from '@shared/protocols/bgapi/module-state'
import { concatBytes } from '@shared/util/bytes'
import { openWorkbench } from '../../support/workbench'
import { dongleSession, simulatedTraffic } from '../../support/bgapi'
import { tempFile } from '../../support/clean-up'
import { fixturePath } from '../../support/data'
import { readAll } from '../../support/decode'

const rowsOf = ({ events }) => events.map(({ direction, name }) => `${direction ?? ''} ${name}`.trim())

describe('BGAPI files', () => {
  it('hex lines may have comments, and a frame may span lines', async () => {
    const text = '# set mode\r\nTX 00 02 06\r\n  01 02 02 # the rest\r\n\r\nrx: 0002\r\nRX 0x06, 0x01, 0x00, 0x00\r\n'
    const result = await readAll(tempFile('log.txt', text))
    expect(rowsOf(result)).toEqual(['tx gap_set_mode', 'rx gap_set_mode'])
    expect(result.session.format).toBe('bgapi-hex')
  })

  it('a bad line is named, and the rest is read', async () => {
    const result = await readAll(tempFile('log.txt', 'TX 00 00 00 01\nRX 00 zz\nRX 00 00 00 01\n'))
    expect(result.problems).toEqual([expect.stringMatching(/^Line 2 was skipped\. "zz" is not hex/)])
    expect(rowsOf(result).at(-1)).toBe('rx system_hello')
  })

  it('a BLEGUI log keeps its times, across midnight too', async () => {
    const text = [
      '2024.03.01 23:59:59.998 ble_cmd_system_hello ',
      '2024.03.01 23:59:59.998 TX: 00000001',
      '',
      '2024.03.02 00:00:00.001 ble_rsp_system_hello ',
      '2024.03.02 00:00:00.002 RX: 00000001',
    ].join('\n')
    const { events, session } = await readAll(tempFile('blegui.log', text))
    expect(events.map(({ time, fields }) => [time, fields?.latencyMs])).toEqual([
      [0, undefined],
      [0.004, 4],
    ])
    expect(session.format).toBe('blegui')
  })

  it.each([{}, { device: 'bgapi' }])(
    'a program’s own log is read among its other messages, with %j',
    async (options) => {
      const { events, problems, warnings } = await readAll(fixturePath('dumps/bgapi-app.log'), options)
      expect(events.map(({ direction, name, time }) => [direction, name, time])).toEqual([
        ['tx', 'system_hello', 0],
        ['rx', 'system_hello', 0.011],
      ])
      expect([problems, warnings]).toEqual([[], [expect.stringMatching(/1 line with no bytes/)]])
    },
  )

  it.each([
    ['I (120) ble: TX: 00 00 00 01', 'I (131) ble: RX: 00 00 00 01'],
    ['[00:00:00.120,000] <dbg> ble: tx 00000001', '[00:00:00.131,000] <dbg> ble: rx 00000001'],
    ['23:59:59.995 -> TX 00 00 00 01', '00:00:00.006 -> RX 00 00 00 01'],
    ['09:00:00.120 [TX] 00-00-00-01', '09:00:00.131 [RX] 00-00-00-01'],
    ['[09:00:00.120] => [ 00 00 00 01 ]', '[09:00:00.131] <= [ 00 00 00 01 ]'],
    ['12.120 Sent 4 bytes: 0x00, 0x00, 0x00, 0x01', '12.131 Received 4 bytes: 0x00, 0x00, 0x00, 0x01'],
    [
      'DEBUG 2026-03-01T09:00:00.120Z uart_tx[4]: 00 00 00 01',
      'DEBUG 2026-03-01T09:00:00.131Z uart_rx[4]: 00 00 00 01',
    ],
    [
      "2026-03-01 09:00:00,120 - bgapi - DEBUG - write b'\\x00\\x00\\x00\\x01'",
      "2026-03-01 09:00:00,131 - bgapi - DEBUG - read b'\\x00\\x00\\x00\\x01'",
    ],
  ])('so is a log with lines like %j', async (...lines) => {
    const { events } = await readAll(tempFile('app.log', lines.join('\n')))
    expect(events.map(({ direction, name, time }) => [direction, name, time])).toEqual([
      ['tx', 'system_hello', 0],
      ['rx', 'system_hello', 0.011],
    ])
  })

  it('hex in a program’s log that has no direction, or is damaged, is named', async () => {
    const lines = ['TX: 00 00 00 01', 'dump of 00 00 00 01', 'BLE RX: 00 00 0z 01', 'RX: 00 00 00 01']
    const { problems } = await readAll(tempFile('app.log', lines.map((line) => `09:00:00.1 [I] ${line}\n`).join('')))
    expect(problems).toEqual([expect.stringMatching(/^Line 2.*no TX or RX/), expect.stringMatching(/^Line 3.*"0z"/)])
  })

  it('a log of the host’s side alone is not blamed for missing responses', async () => {
    const result = await readAll(tempFile('tx.txt', 'TX 00 00 00 01\nTX 00 00 06 04\n'))
    expect([rowsOf(result).length, result.warnings]).toEqual([2, [expect.stringMatching(/only the host/)]])
  })

  it.each([
    ['rx', dongleSession()],
    ['tx', simulatedTraffic(1)],
  ])('raw %s bytes are recognised with no flags, direction included', async (direction, traffic) => {
    const own = traffic.filter((sent) => sent.direction === direction)
    const { events, problems } = await readAll(tempFile('capture.bin', concatBytes(own.map(({ bytes }) => bytes))))
    expect(events.filter((event) => event.type === 'bgapi' && event.direction === direction)).toHaveLength(own.length)
    expect(problems).toEqual([])
  })

  it('other files are left to other readers', async () => {
    const zeros = Uint8Array.from({ length: 400 }, (_, at) => Number(at % 4 === 3))
    await expect(readAll(tempFile('ints.bin', zeros))).rejects.toThrow(/no format/)
    expect((await readAll(tempFile('plot.txt', 'rx:12 tx:14\nrx:13 tx:15\nrx:14 tx:16\n'))).session.format).not.toMatch(
      /bgapi/,
    )
  })

  async function expectMidStreamRecording(path: string) {
    const { session, values, times, problems, warnings } = await readAll(path)
    expect(values.ecg.length).toBeGreaterThan(30)
    expect(times.ecg[1] - times.ecg[0]).toBeCloseTo(1 / 250, 9)
    expect([problems, warnings]).toEqual([[], []])
    expect([...session.sources.values()][0].stateAt(moduleState, Infinity)?.connections).toHaveLength(1)
  }

  it('a recording begun in mid-stream knows the connection and the WiER’s configuration', async () => {
    const { simulate, clock, call } = openWorkbench()
    await simulate('bgapi', {}, { sampleRate: 250 })
    await clock.advance(1)
    const path = await call(startRecording)
    await clock.advance(0.2)
    await call(stopRecording)
    await expectMidStreamRecording(path)
  })

  it('so does one stored with version 1 of that context', () =>
    expectMidStreamRecording(fixturePath('bgapi-context-v1.mcap')))
})
