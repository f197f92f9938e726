import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { hasScreen } from '@main/system/desktop'
import { findElectron } from '@main/system/electron-runtime'
import { Random } from '@shared/util/random'
import { tempFile, tempFolder } from '../../support/clean-up'
import { CLI, cliJson, runCli, startCli, startProcess } from '../../support/cli'
import { fixturePath } from '../../support/data'
import { readAll } from '../../support/decode'
import { openPty, openPtyPair } from '../../support/pty'
import { stm32Bytes } from '../../support/stm32'
import { describeWith } from '../../support/suites'
import { sleep } from '../../support/wait'

const RECORDING = fixturePath('recording-v1.mcap')
const scratch = (name: string) => join(tempFolder(), name)

it('describes a recording, and lists its events', async () => {
  expect(await cliJson('info', RECORDING)).toMatchObject({
    format: 'mcap',
    duration: 0.41,
    complete: true,
    lostSamples: 1,
    warnings: [],
    channels: [
      { name: 'volts', unit: 'V', sampleRate: 10, samples: 4 },
      { name: 'ecg', unit: 'counts', sampleRate: 100, samples: 4 },
    ],
  })
  expect(await cliJson('decode', RECORDING)).toMatchObject([
    { type: 'link' },
    { type: 'start', direction: 'tx', rate: 100 },
  ])
})

it('exports a lost sample as an empty cell, and overwrites only with --force', async () => {
  const out = tempFile('out.csv', 'precious')
  const args = ['export', RECORDING, '--out', out, '--channel', 'volts']
  expect(await runCli(...args)).toMatchObject({ code: 1, stderr: expect.stringMatching(/exists already.*--force/) })
  expect(readFileSync(out, 'utf8')).toBe('precious')
  await runCli(...args, '--force')
  expect(readFileSync(out, 'utf8')).toBe('time_s,volts [V]\n0.01,0.5\n0.11,1\n0.21,\n0.31,2\n')
})

it('opens the raw bytes that it exported, given the device and the rate', async () => {
  const out = scratch('raw.bin')
  await runCli('export', RECORDING, '--out', out, '--channel', 'ecg')
  expect(readFileSync(out)).toEqual(Buffer.concat([stm32Bytes([2048, 512]), stm32Bytes([0, 4095])]))
  expect(await cliJson('info', out, '--device', 'stm32-ecg')).toMatchObject({
    duration: null,
    channels: [{ sampleRate: null, samples: 4 }],
  })
  expect(await cliJson('info', out, '--device', 'stm32-ecg', '--rate', '8')).toMatchObject({ duration: 0.5 })
})

it('exits with 1 and one message when the input fails, and with 2 on wrong usage', async () => {
  const failures = [
    [1, ['info', 'missing.mcap'], /^vitalbench: missing.mcap: no such file or folder.\n$/],
    [1, ['info', RECORDING, '--channel', 'x'], /no channel "x". The file has: 0 volts, 1 ecg/],
    [1, ['record', '--device', 'text', '--port', scratch('tty'), '--out', scratch('x.mcap')], /There is no port/],
    [2, ['record', '--device', 'text', '--out', scratch('x.mcap')], /one of --port, --ble, .*--simulate/],
    [2, ['info', RECORDING, '--device', 'toaster'], /Allowed choices/],
    [2, ['export', RECORDING, '--out', 'x.doc'], /End it with one of/],
    [2, ['inof'], /neither a command nor a file/],
    [2, ['--rate', '8', 'analyse', 'ecg', RECORDING, '--json'], /"analyse" is neither .* are: ads, analyze, /],
  ] as const
  for (const [code, args, message] of failures)
    expect(await runCli(...args)).toEqual({ code, stdout: '', stderr: expect.stringMatching(message) })
})

it('keeps the calibration that it records with', async () => {
  const [calibration, out] = [scratch('cal.json'), scratch('cuff.mcap')]
  await runCli('calibrate', tempFile('points.csv', '0,1000\n300,4000\n'), '--out', calibration)
  const run = startCli(['record', '--device', 'cuff', '--simulate', '--calibration', calibration, '--out', out])
  await expect.poll(async () => existsSync(out) && (await readAll(out)).session.channels[0]?.gain).toBeCloseTo(0.1)
  expect((await run.stop()).code).toBe(0)
})

it.skipIf(process.platform === 'win32')('saves a recording again that is deleted while it runs', async () => {
  const out = scratch('run.mcap')
  const run = startCli(['record', '--device', 'cuff', '--simulate', '--out', out])
  await expect.poll(async () => existsSync(out) && (await readAll(out)).session.channels.length).toBeTruthy()
  rmSync(out)
  expect((await run.stop()).stderr).toMatch(/run.mcap was deleted .* saved again/)
  const { session } = await readAll(out)
  expect([session.complete, session.origin < 0.3, session.channels[0].samples.lost]).toEqual([true, true, 0])
})

it('judges readings that are in mmHg already as they stand, too', async () => {
  const table = tempFile('points.csv', 'Reference (mmHg),DUT (mmHg)\n0,17\n150,167\n300,317\n')
  expect(await cliJson('calibrate', table)).toMatchObject({
    asFoundMaxError: 17,
    asFoundPass: false,
    warnings: [expect.stringMatching(/fail as found, by up to 17.00 mmHg/)],
  })
})

it('lists ports as JSON', async () => expect(await cliJson('ports')).toBeInstanceOf(Array))

it('refuses a data folder that another instance is using, until that one has died', async () => {
  const folder = tempFolder()
  const first = startCli(['serve', '--data-dir', folder])
  await first.printed(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\S+\n/)
  expect(await runCli('serve', '--data-dir', folder)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Another Vitalbench .* --data-dir/),
  })
  await first.stop('SIGKILL')
  const second = startCli(['serve', '--data-dir', folder])
  await second.printed(/^http/)
  expect((await second.stop()).code).toBe(0)
})

it.skipIf(findElectron() && hasScreen())(
  'says in one line that there is no Electron window, and serves instead',
  async () => {
    const run = startCli([RECORDING, '--data-dir', tempFolder()])
    await run.printed(/^http.*\n/)
    expect((await run.stop()).stderr).toMatch(/^.*Electron.*browser.*\n$/)
  },
)

it.skipIf(process.platform === 'win32')(
  'stops at once when the disk takes no more, and keeps what was written',
  async () => {
    const out = scratch('full.mcap')
    // A limit on file size makes writes fail in mid-block, as a full disk does.
    const args = [process.execPath, CLI, 'record', '--device', 'text', '--simulate', '--rate', '2000', '--out', out]
    const { code, stderr } = await startProcess('bash', ['-c', 'ulimit -f 40; exec "$@"', 'bash', ...args]).exited
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/Recording stopped: the file has reached the size limit.*keeps what was written/),
    ])
    const { session, values } = await readAll(out)
    expect([session.complete, values.ecg.length > 1000]).toEqual([false, true])
  },
)

describeWith(['socat'], 'recording from a port', () => {
  it('sends exactly the start command, and ends with the run', async () => {
    const board = await openPty()
    const out = scratch('run.mcap')
    const run = startCli(['record', '--device', 'stm32-ecg', '--port', board.path, '--rate', '10', '--out', out])
    await expect.poll(() => String(board.received())).toBe('ss0010ss')
    const counts = Array.from({ length: 601 }, (_, at) => (at * 37) % 4096)
    await board.write(stm32Bytes(counts))
    expect((await run.exited).code).toBe(0)
    expect([String(board.received()), (await readAll(out)).values.ecg]).toEqual(['ss0010ss', counts])
  })

  it('records what "simulate" plays, until Ctrl-C', async () => {
    const cable = await openPtyPair()
    const out = scratch('pair.mcap')
    await startCli(['simulate', 'stm32-ecg', '--port', cable.device]).printed(/Simulating/)
    const run = startCli(['record', '--device', 'stm32-ecg', '--port', cable.host, '--out', out])
    await expect.poll(async () => existsSync(out) && (await readAll(out)).values.ecg?.length > 50).toBe(true)
    expect((await run.stop()).code).toBe(0)
    expect((await readAll(out)).session).toMatchObject({ complete: true, channels: [{ sampleRate: 150 }] })
  })

  it.each([1, 2, 3])('leaves an unbroken start of the stream when killed at random moment %i', async (seed) => {
    const board = await openPty()
    const out = scratch('killed.mcap')
    const run = startCli(['record', '--device', 'text', '--port', board.path, '--rate', '1000', '--out', out])
    await run.printed(/Recording/)
    let sent = 0
    const timer = setInterval(() => board.write(Array.from({ length: 200 }, () => `n:${sent++}\n`).join('')), 5)
    await expect.poll(async () => (await readAll(out)).values.n?.length).toBeGreaterThan(0)
    await sleep(new Random(seed).below(400))
    const safe = (await readAll(out)).values.n.length
    await run.stop('SIGKILL')
    clearInterval(timer)
    const { values, session, warnings } = await readAll(out)
    expect(values.n.length).toBeGreaterThanOrEqual(safe)
    expect(values.n.every((value, at) => value === at)).toBe(true)
    expect([session.complete, warnings]).toEqual([false, [expect.stringMatching(/incomplete/)]])
  })
})
