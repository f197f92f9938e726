import { join } from 'node:path'
import { expect, it } from 'vitest'
import { detectFile } from '@main/features/detect/detect-file'
import { startRecording } from '@shared/api/session'
import { tempFile, tempFolder } from '../../../support/clean-up'
import { cliJson, runCli } from '../../../support/cli'
import { openMockBoard, printedLines, unknownFrames } from '../../../support/mock-board'
import { describeWith } from '../../../support/suites'
import { openWorkbench } from '../../../support/workbench'

const nameOf = async (path: string) => (await detectFile(path, [])).match?.name ?? null

it('saves the description that it found, which then reads the file', async () => {
  const frames = Array.from({ length: 30 }, (_, at) => Buffer.from(Float32Array.of(at, 1, 2, Infinity).buffer))
  const [path, out] = [tempFile('a.bin', Buffer.concat(frames)), join(tempFolder(), 'board.json')]
  expect(await cliJson('detect', path, '--out', out)).toMatchObject({ device: 'justfloat', baudRate: null })
  expect((await cliJson('info', path, '--device', out)).channels).toHaveLength(3)
})

it('wants a file or a port', async () => {
  expect(await runCli('detect')).toMatchObject({ code: 2, stderr: expect.stringContaining('either a FILE or --port') })
})

it('reads logs, and says when a file is empty or holds samples', async () => {
  expect(await nameOf('tests/fixtures/lines/esp-idf-colour.log')).toBe('text')
  expect(await nameOf(tempFile('wide.txt', Buffer.from(`\ufeff${printedLines(0)}`, 'utf16le')))).toBe('text')
  expect(await nameOf(tempFile('dump.txt', 'aa aa 04 80 02 00 10 6d\n'.repeat(9)))).toBe('thinkgear')
  expect(await nameOf('tests/fixtures/wier-v1.mcap')).toBe('wier')
  expect((await detectFile(tempFile('empty.bin', ''), [])).outcome).toBe('silent')
  expect((await detectFile('tests/fixtures/tables/sound.wav', [])).reason).toContain('holds samples')
})

it.each(['cuff', 'cyton', 'board'])('knows a recording of %s', async (device) => {
  const { bench, call, clock, simulate } = openWorkbench()
  const path = await call(startRecording)
  await simulate(device)
  await clock.advance(1)
  await bench.live.stop()
  expect((await detectFile(path, [])).match.device).toBe(device)
})

it('does not take a recording’s word for its device', async () => {
  const { bench, call, simulate } = openWorkbench()
  const path = await call(startRecording)
  const sourceId = await simulate('text')
  for (let tick = 0; tick < 20; tick++)
    bench.live.submit({ kind: 'bytes', sourceId, time: 0, direction: 'rx', port: '', bytes: unknownFrames(tick) })
  await bench.live.stop()
  expect(await detectFile(path, [])).toMatchObject({ match: null, frameLength: 9 })
})

describeWith(['socat'], 'on a port', () => {
  it('finds the rate, and never writes a byte', async () => {
    const board = await openMockBoard(printedLines, 9600)
    expect(await cliJson('detect', '--port', board.path)).toMatchObject({
      device: 'text',
      baudRate: 9600,
      channels: ['ppg', 'temp'],
    })
    expect(board.received()).toHaveLength(0)
  })
})
