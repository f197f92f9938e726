import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { keepAwakeWhileBusy, quittingEnds } from '@main/hosts/unattended'
import { userOf } from '@main/workbench/data-folder'
import { addAlarm, alarmsStatus, changeAlarm } from '@shared/api/alarms'
import { notices } from '@shared/api/jobs'
import { interruptLog, startLog } from '@shared/api/logging'
import { startRecording, stopRecording } from '@shared/api/session'
import { disconnectSource } from '@shared/api/sources'
import { encodeMessage } from '@shared/api/wire-codec'
import { later, tempFolder } from '../../support/clean-up'
import { CLI, startCli, startProcess } from '../../support/cli'
import { openMonitor } from '../../support/monitor'
import { standIns } from '../../support/programs'
import { describeWith } from '../../support/suites'
import { sleep, until } from '../../support/wait'

const LIMITS = { low: null, high: 100, allowance: 'none', hysteresis: 0, delaySeconds: 0 }

it('stays awake, and would ask before quitting, for a recording, a log and an armed alarm', async () => {
  const { bench, call, keyOf, sourceId, clock } = await openMonitor()
  let awake = false
  keepAwakeWhileBusy(bench, () => {
    awake = true
    return () => (awake = false)
  })
  const state = async () => clock.advance(0.2).then(() => [awake, bench.unfinishedWork])
  expect(await state()).toEqual([false, []])

  const id = await call(addAlarm, { key: keyOf('Temperature'), limits: LIMITS })
  await call(startLog, { title: 'Night', keys: [keyOf('Temperature')], intervalSeconds: 60, count: 500 })
  await call(startRecording)
  expect(quittingEnds(bench.unfinishedWork)).toBe(
    'Quitting ends the recording, the alarm on Temperature, and the log "Night".',
  )
  await call(stopRecording)
  await call(changeAlarm, { id, enabled: false })
  expect(await state()).toEqual([true, ['the log "Night"']])
  await call(interruptLog)
  await call(changeAlarm, { id, enabled: true })
  expect(await state()).toEqual([true, ['the alarm on Temperature']])
  await call(disconnectSource, { sourceId })
  expect(await state()).toEqual([false, []])
})

it('goes on raising alarms while another feature fails, and tells of that fault once', async () => {
  const { bench, call, keyOf, latest, clock } = await openMonitor({ seconds: 15 })
  const key = keyOf('Pulse rate')
  const listeners = [...bench.onTick.listeners]
  bench.onTick.listeners.clear()
  const fail = () => {
    throw new Error('A feature broke.')
  }
  for (const listener of [fail, ...listeners]) bench.onTick.add(listener)
  bench.readingProviders.unshift(fail)
  await call(addAlarm, { key, limits: { ...LIMITS, high: 20 } })
  const told = latest(notices)
  await clock.advance(1)
  expect(latest(alarmsStatus)).toMatchObject({ sounding: true, alarms: [{ episode: { condition: 'high' } }] })
  expect([latest(notices), told.map(({ message }) => message)]).toEqual([told, ['A feature broke.']])
})

it.skipIf(process.platform !== 'linux')('holds the system’s inhibitor for as long as "record" runs', async () => {
  const { PATH, notes } = standIns({ 'systemd-inhibit': 'echo "$1" >> $NOTES; cat; echo released >> $NOTES' })
  const run = startCli(['record', '--device', 'text', '--simulate', '--out', join(tempFolder(), 'a.mcap')], { PATH })
  await expect.poll(notes).toBe('--what=idle:sleep\n')
  await run.stop('SIGKILL')
  await expect.poll(notes).toBe('--what=idle:sleep\nreleased\n')
})

it.skipIf(process.platform !== 'linux')('warns when the inhibitor is refused, and records on under nohup', async () => {
  const { PATH } = standIns({ 'systemd-inhibit': 'echo Failed to inhibit: Access denied >&2; exit 1' })
  const [log, out] = ['log', 'a.mcap'].map((name) => join(tempFolder(), name))
  const record = [process.execPath, CLI, 'record', '--device', 'text', '--simulate', '--out', out, '--set', 'rtae=5']
  const run = startProcess('bash', ['-c', `exec nohup "$@" > ${log} 2>&1`, 'bash', ...record], { PATH })
  const logged = () => (existsSync(log) ? readFileSync(log, 'utf8') : '')
  await expect.poll(logged).toMatch(/cannot be kept awake \(systemd-inhibit: Failed to inhibit: Access denied\)/)
  await expect.poll(logged).toMatch(/--set rtae is unknown, and not used\. There are: .*rate/)
  run.child.kill('SIGHUP')
  await sleep(500)
  expect([run.child.exitCode, (await run.stop('SIGTERM')).code]).toEqual([null, 0])
})

describeWith(['socat'], 'serving from a terminal', () => {
  async function recordingAtTerminal() {
    const folder = tempFolder()
    const { PATH, notes } = standIns({
      'systemd-inhibit': 'echo awake >> $NOTES; cat',
      serve: `exec '${process.execPath}' '${CLI}' serve --data-dir '${folder}'`,
    })
    const terminal = startProcess('socat', ['stdio', 'exec:serve,pty,setsid,ctty,stderr'], { PATH })
    await terminal.printed(/token=\S+\s/)
    const { host, search } = new URL(terminal.output.stdout.trim())
    const socket = new WebSocket(`ws://${host}/api${search}`, { origin: `http://${host}` })
    later(() => socket.terminate())
    await new Promise((resolve) => socket.on('open', resolve))
    socket.send(encodeMessage({ id: 1, command: startRecording.name, args: {} }))
    await expect.poll(notes).toBe('awake\n')
    return { terminal, socket, folder }
  }

  it('goes on recording when the terminal closes, can be found again, and ends once nobody needs it', async () => {
    const { terminal, socket, folder } = await recordingAtTerminal()
    const pid = userOf(folder)
    later(() => userOf(folder) && process.kill(pid, 'SIGKILL'))
    const url = terminal.output.stdout.trim()
    terminal.child.kill('SIGKILL')
    await sleep(500)
    const again = await startCli(['--data-dir', folder], { DISPLAY: '', WAYLAND_DISPLAY: '' }).exited
    expect(again).toEqual({ code: 0, stdout: `${url}\n`, stderr: expect.stringMatching(/running already/) })
    socket.send(encodeMessage({ id: 2, command: stopRecording.name, args: {} }))
    await sleep(500)
    expect(userOf(folder)).toBe(pid)
    socket.close()
    await until(() => !existsSync(join(folder, '.lock')), 'the workbench to close')
  })

  it('asks for a second Ctrl-C while it records', async () => {
    const { terminal, folder } = await recordingAtTerminal()

    terminal.child.stdin.write('\x03')
    await terminal.printed(/Quitting ends the recording\. Press Ctrl-C again/)
    await sleep(500)
    expect(existsSync(join(folder, '.lock'))).toBe(true)
    terminal.child.stdin.write('\x03')
    await until(() => !existsSync(join(folder, '.lock')), 'the workbench to close')
  })
})
