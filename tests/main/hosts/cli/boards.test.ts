import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { readDescriptionFile } from '@main/features/boards/description-files'
import { board } from '../../../support/boards'
import { tempFile, tempFolder } from '../../../support/clean-up'
import { CLI, cliJson, runCli, startCli, startProcess } from '../../../support/cli'
import { fixturePath } from '../../../support/data'
import { readAll } from '../../../support/decode'
import { openPty } from '../../../support/pty'
import { describeWith } from '../../../support/suites'
import { until } from '../../../support/wait'

const described = (scale: number) =>
  board(
    [
      { const: 'b5 62 01' },
      { name: 'n', type: 'u8', counter: true },
      { name: 'v', type: 'u8', scale, unit: 'mV' },
      { const: '0a' },
    ],
    { start: '67', stop: '73' },
  )
const file = (scale = 0.5) => tempFile('mine.json', JSON.stringify(described(scale)))
const frames = (...counts: number[]) =>
  Uint8Array.from(counts.flatMap((count) => [0xb5, 0x62, 1, count, 2 * count, 10]))
const linesOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))

describeWith(['socat'], 'a described board on a port', () => {
  it('is started and stopped, streams its values, and its recording is read again and played', async () => {
    const [port, out] = [await openPty(), join(tempFolder(), 'run.mcap')]
    const stream = startCli(['stream', '--device', file(), '--port', port.path, '--out', out])
    await until(() => port.received().includes('g'), 'the start byte')
    await port.write(frames(0, 1, 2))
    await stream.printed(/"samples"/)
    await new Promise((resolve) => setTimeout(resolve, 400))
    await port.write(frames(4, 5))
    await stream.printed(/5\]/)
    const { code, stdout } = await stream.stop()
    const lines = linesOf(stdout)
    const samples = lines.filter(({ type }) => type === 'samples')
    expect([code, samples.flatMap(({ values }) => values)]).toEqual([0, [0, 1, 2, null, 4, 5]])
    expect(samples[0]).toEqual({
      type: 'samples',
      channel: 'v',
      unit: 'mV',
      time: expect.any(Number),
      sampleRate: 100,
      values: [0, 1, 2],
    })
    expect(lines).toContainEqual(expect.objectContaining({ type: 'loss', packets: 1, counter: 4 }))
    await until(() => port.received().toString().endsWith('s'), 'the stop byte')

    expect((await readAll(out)).values.v).toEqual([0, 1, 2, NaN, 4, 5])
    const csv = join(tempFolder(), 'again.csv')
    await runCli('export', out, '--device', file(5), '--out', csv)
    expect(readFileSync(csv, 'utf8')).toMatch(/,50\s*$/)

    const listener = await openPty()
    const played = await runCli('play', out, '--port', listener.path, '--speed', '2')
    await until(() => listener.received().length === 30, 'the played bytes')
    expect([played.code, new Uint8Array(listener.received())]).toEqual([0, frames(0, 1, 2, 4, 5)])
  })
})

it('finds a saved description by its name, and refuses a bad one with its field', async () => {
  const home = tempFolder()
  mkdirSync(join(home, 'boards'))
  writeFileSync(join(home, 'boards', 'patch.json'), JSON.stringify(described(1)))
  const capture = tempFile('capture.bin', frames(0, 1))
  const [saved, bad, unknown] = await Promise.all(
    ['patch', file(0), 'pach'].map(
      (device) => startCli(['info', capture, '--device', device, '--json'], { VITALBENCH_HOME: home }).exited,
    ),
  )
  expect(JSON.parse(saved.stdout).channels).toMatchObject([{ name: 'v', samples: 2, sampleRate: 100 }])
  expect(bad).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/mine.json is no valid.*fields\[2\]\.scale: must not be 0/),
  })
  expect(unknown).toMatchObject({ code: 2, stderr: expect.stringMatching(/olimex.*patch/s) })
})

it('takes --rate as the rate of the fastest channel', async () => {
  const frame = [2, 0x93, 60, 12, 0, ...Array(56).fill(1), 3, 3]
  const { channels } = await cliJson(
    'info',
    tempFile('kit.bin', Uint8Array.from([...frame, ...frame])),
    '--device',
    'ads1292r-kit',
    '--rate',
    '140',
  )
  expect(Object.fromEntries(channels.map(({ name, sampleRate }) => [name, sampleRate]))).toMatchObject({
    ch1: 140,
    heart_rate: 10,
  })
})

it.each([
  '# from a terminal\nb5 62 01 00 00 0a b5\n62 01 01 02 0a\n',
  '00000000: b562 0100 000a b562 0101 020a            .b.....b....\n',
  '00000000  b5 62 01 00 00 0a b5 62  01 01 02 0a              |.b.....b....|\n0000000c\n',
])('reads a hex dump as the board’s bytes: %#', async (text) => {
  const found = await readAll(tempFile('dump.txt', text), { device: 'board', settings: { description: described(1) } })
  expect([found.values, found.problems]).toEqual([{ v: [0, 2] }, []])
})

it('ends its recording whole when the reader of the stream leaves', async () => {
  const out = join(tempFolder(), 'run.mcap')
  const script = '"$0" "$1" stream --device cyton --simulate --out "$2" | head -n 20'
  const { stdout } = await startProcess('sh', ['-c', script, process.execPath, CLI, out]).exited
  expect(linesOf(stdout)).toHaveLength(20)
  expect((await readAll(out)).session.complete).toBe(true)
})

it('opens a description and a recording of version 1', async () => {
  const description = readDescriptionFile(fixturePath('board-v1.json'))
  for (const options of [{}, { device: 'board', settings: { description } }]) {
    const { values, problems } = await readAll(fixturePath('board-v1.mcap'), options)
    expect([values.ecg.length, values.ecg[0], values.temp[0], problems]).toEqual([92, 0.00755, 36.6, []])
  }
})
