import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { importFile } from '@main/formats/import-file'
import { EventPrinter } from '@main/hosts/cli/event-printer'
import { openNamedFile } from '@main/hosts/open-named-file'
import { openWorkbench } from '../../../support/workbench'
import { tempFile, tempFolder } from '../../../support/clean-up'
import { CLI, cliJson, runCli, startCli, startProcess } from '../../../support/cli'
import { fixturePath } from '../../../support/data'
import { readAll } from '../../../support/decode'
import { until } from '../../../support/wait'

const RECORDING = fixturePath('recording-v1.mcap')
const scratch = (name: string) => join(tempFolder(), name)
const inShell = (script: string, ...args: string[]) =>
  startProcess('bash', ['-c', script, 'bash', process.execPath, CLI, ...args]).exited

async function tenthOfACount() {
  const path = scratch('cal.json')
  await runCli('calibrate', tempFile('points.csv', 'mmHg,raw\n0,1000\n300,4000\n'), '--out', path)
  return [path, tempFile('raw.csv', 'time_s,raw\n0,1000\n1,2000\n2,4000\n')]
}

describe('flags', () => {
  it('before the command are honoured, or refused where the command has none such', async () => {
    const [calibration, table] = await tenthOfACount()
    const out = scratch('out.csv')
    await runCli('--calibration', calibration, 'export', table, '--out', out)
    expect(readFileSync(out, 'utf8')).toBe('time_s,raw [mmHg]\n0,0\n1,100\n2,300\n')
    const values = tempFile('values.txt', '1\n2\n3\n4\n')
    expect(await cliJson('--rate=8', 'info', values)).toMatchObject({ duration: 0.5 })
    expect((await runCli('--channel', 'x', 'analyze', 'ecg', RECORDING)).stderr).toMatch(/no channel "x"/)
    expect(await runCli('--rate', '8', 'ports')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/unknown option '--rate'/),
    })
  })

  it('of one command alone may stand before it too', async () => {
    const intervals = tempFile('rr.txt', '800\n820\n')
    expect(JSON.parse((await runCli('analyze', '--json', 'hrv', intervals)).stdout).meanNN).toBe(810)
    const out = scratch('out.csv')
    expect([(await runCli('--out', out, 'export', RECORDING)).code, existsSync(out)]).toEqual([0, true])
  })

  it.each([
    [['--from', '0.3', '--to', '0.1'], /ends before it starts/],
    [['--from', '9'], /holds no samples/],
  ])('%j, which leave nothing to export, are refused', async (range, message) => {
    const out = scratch('out.csv')
    const { code, stderr } = await runCli('export', RECORDING, '--out', out, ...range)
    expect([code, stderr, existsSync(out)]).toEqual([1, expect.stringMatching(message), false])
  })

  it('that name a counter get it as a channel, as in the first release', async () => {
    const log = tempFile('log.txt', Array.from({ length: 20 }, (_, at) => `seq:${at} ecg:${at % 3}\n`).join(''))
    const out = scratch('seq.csv')
    await runCli('export', log, '--rate', '100', '--channel', 'seq', '--out', out)
    expect(readFileSync(out, 'utf8')).toMatch(/^time_s,seq\n0,0\n0.01,1\n/)
    const { code, stderr } = await runCli('info', log, '--channel', 'sek')
    expect([code, stderr]).toEqual([1, expect.stringMatching(/--set findClocks=false[^]*no channel "sek"/)])
  })

  it('that name a recording as a CSV file get a warning', async () => {
    const out = scratch('run.csv')
    const { code, stderr } = await runCli('record', '--device', 'text', '--simulate', '--seconds', '0.1', '--out', out)
    expect([code, stderr]).toEqual([0, expect.stringMatching(/run.csv will hold a recording \(MCAP\)/)])
  })

  it('that have no effect are named', async () => {
    const table = tempFile('raw.csv', 'time_s,a,b\n0,1,2\n1,2,3\n2,4,5\n')
    const { stderr } = await runCli(
      'export',
      table,
      '--channel',
      'a',
      '--channel',
      'b',
      '--set',
      'rate=5',
      '--out',
      scratch('out.csv'),
    )
    expect(stderr).toMatch(
      /--channel is given more than once.*\n.*Not used, since the file is read as \w+: the setting rate\./,
    )
  })

  it('apply to a file that is opened in the window', async () => {
    const [calibration, table] = await tenthOfACount()
    const { bench } = openWorkbench()
    await openNamedFile(bench, table, { calibration })
    expect([...bench.replay.session.channels[0].read(0, 3)].map(Math.round)).toEqual([0, 100, 300])
  })
})

describe('decode', () => {
  const LOG = 'RX 00 00 00 01\n'.repeat(60_000)

  it('prints events before the file has been read, and keeps none', async () => {
    const printer = new EventPrinter(true)
    const progress: number[] = []
    printer.flush = async () => void ([...printer.jsonLines.take()].length > 0 && progress.push(printer.progress))
    const context = { job: printer, onStart: printer.follow }
    const session = await importFile(tempFile('long.log', LOG), { device: 'bgapi' }, context)
    session.close()
    expect(progress[0]).toBeLessThan(0.5)
    expect(session.events.length).toBeLessThan(40_000)
  })

  it('prints each event once, in order', async () => {
    const path = tempFile(
      'long.log',
      Array.from({ length: 20_000 }, (_, at) => `RX 80 02 06 01 ${at % 100 < 10 ? '0' : ''}${at % 100} 00\n`).join(''),
    )
    const printed = await cliJson('decode', path, '--device', 'bgapi')
    const { events } = await readAll(path, { device: 'bgapi' })
    expect(printed.length).toBeGreaterThanOrEqual(20_000)
    expect(printed.map(({ type, bytes }) => [type, bytes])).toEqual(
      events.map(({ type, bytes }) => [type, bytes && Buffer.from(bytes).toString('hex')]),
    )
  })
})

describe.skipIf(process.platform !== 'linux')('output', () => {
  it('that cannot be written is reported, unless its reader has left', async () => {
    const failed = { code: 1, stderr: expect.stringMatching(/^vitalbench: Cannot write the output: the (disk|file)/m) }
    expect(await inShell('"$@" > /dev/full', 'info', RECORDING)).toMatchObject(failed)
    const noisy = [tempFile('a.log', 'RX 00 00 00 01\n'.repeat(2000)), '--device', 'bgapi']
    expect(await inShell(`ulimit -f 1; "$@" > ${scratch('cut.txt')}`, 'decode', ...noisy)).toMatchObject(failed)
    expect(await inShell('set -o pipefail; "$@" | head -n 1', 'decode', ...noisy)).toMatchObject({
      code: 0,
      stderr: '',
    })
  })

  it.each(['SIGINT', 'SIGTERM'])('of an export that is ended by %s leaves nothing behind', async (signal) => {
    const out = scratch('out.csv')
    const run = startCli([
      'export',
      tempFile('long.txt', '1.25,2.5,3.75\n'.repeat(1_500_000)),
      '--rate',
      '360',
      '--out',
      out,
    ])
    await until(() => readdirSync(dirname(out)).some((name) => name.endsWith('.part')), 'the part file')
    expect([(await run.stop(signal)).code, readdirSync(dirname(out))]).toEqual([null, []])
  })

  it('is refused while another process writes that file, also under another name', async () => {
    const out = scratch('run.mcap')
    const args = ['record', '--device', 'text', '--simulate', '--force', '--out']
    const first = startCli([...args, out])
    await first.printed(/Recording/)
    const alias = scratch('alias.csv')
    symlinkSync(out, alias)
    const refused = { code: 1, stderr: expect.stringMatching(/is being written by another Vitalbench \(process \d+\)/) }
    expect(await runCli(...args, out)).toMatchObject(refused)
    expect(await runCli('export', RECORDING, '--force', '--out', alias)).toMatchObject(refused)
    await first.stop()
    expect([(await readAll(out)).session.complete, readdirSync(dirname(out))]).toEqual([true, ['run.mcap']])

    const killed = startCli([...args, out])
    await killed.printed(/Recording/).then(() => killed.stop('SIGKILL'))
    expect([(await runCli(...args, out, '--seconds', '0.2')).code, existsSync(out)]).toEqual([0, true])
  })
})
