import { join, resolve } from 'node:path'
import { expect, it } from 'vitest'
import { adviceForError } from '@main/links/ble/noble/advice'
import { NobleCentral } from '@main/links/ble/noble/noble-central'
import { scanStatus, startScan } from '@shared/api/ble'
import { connectSource } from '@shared/api/sources'
import { WIER, WIER_SERVICES } from '@shared/protocols/wier/profile'
import { newWier, NOBLES, openRadio, useBuiltBleProcess } from '../../../support/ble/radio'
import { benchWithWier, describeCentral } from '../../../support/central-contract'
import { tempFolder } from '../../../support/clean-up'
import { CLI, cliJson, startCli, startProcess } from '../../../support/cli'
import { readAll } from '../../../support/decode'
import { openPty } from '../../../support/pty'
import { describeWith } from '../../../support/suites'
import { until } from '../../../support/wait'

let radio: Awaited<ReturnType<typeof openRadio>>
let processes: ReturnType<typeof useBuiltBleProcess>

const through = (env) => async (peripheral) => {
  radio = await openRadio(peripheral)
  processes = useBuiltBleProcess({ ...radio.env, ...env })
  return {}
}
const serve = through({})

for (const name of NOBLES) {
  const serveWithIt = through({ VITALBENCH_NOBLE: name })
  describeCentral(`${name}, against bleno`, serveWithIt)
  describeWith(['socat'], name, () => eachNoble(name, serveWithIt))
}

function eachNoble(name, serve) {
  it('asks for the capability when Linux refuses its commands', async () => {
    const shim = JSON.stringify(resolve('tests/support/ble/denied-socket.cjs'))
    useBuiltBleProcess({ VITALBENCH_NOBLE: name, NODE_OPTIONS: `--require ${shim}` })
    await expect(NobleCentral.open(() => {})).rejects.toThrow(`sudo setcap cap_net_raw+eip "${process.execPath}"`)
  })

  it('tries again when an attempt is not answered, and when the link drops during discovery', async () => {
    const { call, latest, connect, wier, eventsOf } = await benchWithWier(serve)
    await call(startScan)
    await until(() => latest(scanStatus).found.length > 0, 'the scan')
    const { resets } = radio.controller
    radio.controller.faults.ignoreConnections = Infinity
    // Polled, as a busy machine may not even find the sensor in that time.
    await expect
      .poll(() => connect('wier', { timeout: 0.2, attempts: 2 }).catch(String))
      .toMatch(/after 2 attempts. It did not answer/)
    Object.assign(radio.controller.faults, { ignoreConnections: 1, dropAtPacket: 4 })
    const sourceId = await connect('wier', { timeout: 1, attempts: 50 })
    await until(() => wier.totals.sent > 50, 'packets')
    expect(radio.controller.connections).toBeGreaterThanOrEqual(2)
    expect(eventsOf(sourceId).filter(({ severity }) => severity)).toEqual([])
    expect(radio.controller.resets).toBe(resets)
  })
}

describeWith(['socat'], 'the real noble', () => {
  it('is the first choice where that has a binding', async () => {
    await serve(newWier().wier)
    expect(await NobleCentral.inspect()).toEqual({ name: '@abandonware/noble', version: '1.9.2-26', binding: 'hci' })
  })

  it('streams through the build’s own copy where npm has dropped both packages', async () => {
    const hide = `import Module from 'node:module'
      const resolve = Module._resolveFilename
      Module._resolveFilename = (name, ...rest) => resolve(name.replace(/^@\\w+\\/noble/, 'dropped'), ...rest)`
    const NODE_OPTIONS = `--import data:text/javascript,${encodeURIComponent(hide)}`
    const { connect, wier } = await benchWithWier(through({ NODE_OPTIONS }))
    await connect('wier')
    await expect.poll(() => wier.totals.sent).toBeGreaterThan(20)
  })

  it('leaves a serial recording whole when its process is killed, and then streams again', async () => {
    const { bench, call, connect, wier, eventsOf } = await benchWithWier(serve)
    const pty = await openPty()
    const path = join(tempFolder(), 'both.mcap')
    await call(connectSource, { device: 'text', link: { kind: 'serial', options: { path: pty.path } } })
    bench.live.startRecording(path)
    const sourceId = await connect('wier')
    let lines = 0
    const sendLinesUntil = (condition: () => boolean) =>
      until(() => pty.write(`${lines++}\n`).then(condition), 'the WiER')
    const links = () => eventsOf(sourceId).filter(({ type }) => type === 'link')
    const samples = (name: string) => bench.live.session.channels.find((channel) => channel.name === name)?.length ?? 0
    await sendLinesUntil(() => samples('ecg') > 100)
    processes[0].kill()
    await sendLinesUntil(() => links().length === 3)
    const before = samples('ecg')
    await sendLinesUntil(() => samples('ecg') > before + 100)
    await until(() => samples('ch1') === lines, 'the last line')
    await bench.live.stop()

    expect(links()[1].summary).toMatch(/The Bluetooth process ended unexpectedly \(SIGKILL\)/)
    const { values, problems } = await readAll(path)
    expect(values.ch1).toEqual(Array.from({ length: lines }, (_, line) => line))
    expect(values.ecg.length).toBe(samples('ecg'))
    expect([problems, processes.length, wier.config.streaming]).toEqual([[], 2, false])
  })

  it('refuses a peripheral without the service as a WiER, and notices when its adapter is unplugged', async () => {
    const { connect, eventsOf } = await benchWithWier((wier) =>
      serve(Object.assign(wier, { services: WIER_SERVICES.slice(0, 2) })),
    )
    await expect(connect('wier')).rejects.toThrow('WiER monitor has no WiER service')
    const sourceId = await connect('gatt')
    await radio.pty.hangUp()
    await until(() => eventsOf(sourceId).some(({ name }) => name === 'link lost'), 'the loss')
    expect(eventsOf(sourceId).at(-1)?.summary).toMatch(/Bluetooth (adapter|process)/)
  })

  it('records a sensor with other extras from the command line, and on Ctrl-C tells it to stop', async () => {
    const { wier } = newWier()
    const extra = { uuid: 'fff1', properties: ['read', 'notify'] }
    Object.assign(wier, {
      services: [{ uuid: WIER.service, characteristics: [extra, ...WIER_SERVICES[2].characteristics.toReversed()] }],
    })
    const { env } = await openRadio(wier)
    const out = join(tempFolder(), 'wier.mcap')
    const args = ['record', '--device', 'wier', '--ble', 'wier MONITOR', '--rate', '1000', '--out', out]
    const cli = startProcess('setsid', [process.execPath, CLI, ...args], env)
    await cli.printed(/Recording wier/)
    await until(() => wier.totals.sent > 100, 'packets')
    // A terminal signals the whole process group.
    process.kill(-Number(cli.child.pid), 'SIGINT')
    expect(await cli.exited).toMatchObject({ code: 0, stdout: '' })

    const { values, events } = await readAll(out)
    expect(values.ecg.length).toBe(3 * wier.totals.sent)
    expect(events.filter(({ type }) => type === 'config').map(({ fields }) => fields?.config)).toEqual([0x83, 0x03])
    expect((await cliJson('info', out)).channels).toMatchObject([
      { name: 'ecg', unit: 'mV', sampleRate: 1000 },
      { name: 'resp', unit: 'ohm', sampleRate: 1000 },
    ])
  })

  it('says what to do when there is no adapter', async () => {
    const folder = tempFolder()
    // With no port to go with it, noble throws as it starts, as on a computer without Bluetooth.
    const env = { BLUETOOTH_HCI_SOCKET_FORCE_UART: '1', BLUETOOTH_HCI_SOCKET_UART_PORT: '' }
    const { exited } = startCli(
      ['record', '--device', 'wier', '--ble', WIER.name, '--out', join(folder, 'no.mcap')],
      env,
    )
    expect(await exited).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^vitalbench: .*plug in an adapter.*\n$/),
    })
  })
})

it('tells a missing permission and a missing adapter apart', () => {
  expect(adviceForError('EPERM', 'Operation not permitted')).toMatch(/may not use Bluetooth\. Allow/)
  expect(adviceForError('EAFNOSUPPORT', 'Address family not supported by protocol')).toMatch(
    /No Bluetooth adapter was found/,
  )
})
