import { chmodSync, mkdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, expect, it } from 'vitest'
import { sandboxObstacle } from '@main/system/electron-runtime'
import { checkSerialPorts } from '@main/features/doctor/serial-check'
import { checkComputer } from '@shared/api/doctor'
import { newWier, openRadio, useBuiltBleProcess } from '../../../support/ble/radio'
import { benchWithWier } from '../../../support/central-contract'
import { tempFile, tempFolder } from '../../../support/clean-up'
import { startCli } from '../../../support/cli'
import { describeWith } from '../../../support/suites'
import { until } from '../../../support/wait'

const NO_ADAPTER = { BLUETOOTH_HCI_SOCKET_FORCE_UART: '1', BLUETOOTH_HCI_SOCKET_UART_PORT: '' }

async function doctor(env, folder = tempFolder()) {
  const { code, stdout } = await startCli(['doctor', '--json', '--data-dir', folder], env).exited
  const { ok, checks } = JSON.parse(stdout)
  for (const { status, cure } of checks) expect(Boolean(cure)).toBe(status !== 'ok')
  return { code, ok, ...Object.fromEntries(checks.map((check) => [check.id, check])) }
}

describeWith(['socat'], 'doctor', () => {
  it('finds the binding, the adapter and the data folder', async () => {
    const { env } = await openRadio(newWier().wier)
    expect(await doctor({ ...env, VITALBENCH_NOBLE: '@stoprocent/noble' })).toMatchObject({
      versions: { detail: expect.stringContaining(`Node ${process.versions.node}`) },
      'bluetooth-binding': { status: 'ok', detail: '@stoprocent/noble 2.8.0, through an HCI socket.' },
      'bluetooth-adapter': { status: 'ok' },
      'bluetooth-permission': { status: 'ok' },
      'data-folder': { status: 'ok' },
      'free-space': { detail: expect.stringMatching(/\d .B free/) },
    })
  })

  it('leaves a running link alone when it is asked in the window', async () => {
    const { call, connect, wier, eventsOf } = await benchWithWier(async (peripheral) => {
      useBuiltBleProcess((await openRadio(peripheral)).env)
      return {}
    })
    const sourceId = await connect('wier')
    expect(await call(checkComputer)).toContainEqual(expect.objectContaining({ id: 'bluetooth-adapter', status: 'ok' }))
    const goal = wier.totals.sent + 50
    await until(() => wier.totals.sent > goal, 'packets')
    expect(eventsOf(sourceId).filter(({ severity }) => severity)).toEqual([])
  })
})

describe.skipIf(process.platform !== 'linux')('doctor on Linux', () => {
  it('fails, with the command that cures it, when Bluetooth is forbidden', async () => {
    const shim = JSON.stringify(resolve('tests/support/ble/denied-socket.cjs'))
    expect(await doctor({ NODE_OPTIONS: `--require ${shim}` })).toMatchObject({
      code: 1,
      ok: false,
      'bluetooth-permission': { status: 'failed', cure: expect.stringContaining('sudo setcap cap_net_raw+eip') },
    })
  })

  it('only warns of a missing adapter, and fails on a data folder that cannot be made', async () => {
    expect(await doctor(NO_ADAPTER, join(tempFile('plain', ''), 'data'))).toMatchObject({
      code: 1,
      'bluetooth-adapter': { status: 'warning', cure: expect.stringContaining('plug in an adapter') },
      'data-folder': { status: 'failed', cure: expect.stringContaining('--data-dir') },
    })
  })

  it('names the group of a port that may not be opened', async () => {
    const list = async () => ['/dev/ttyS0', '/dev/ttyACM0', '/dev/ttyUSB0'].map((path) => ({ path }))
    expect(await checkSerialPorts(list, (path) => path === '/dev/ttyACM0')).toEqual({
      status: 'failed',
      detail: 'You may not open /dev/ttyUSB0.',
      cure: expect.stringMatching(/sudo usermod -aG (dialout|uucp) \$USER$/),
    })
  })

  it('foresees the sandbox failing as root, and under AppArmor unless its helper is set up', () => {
    const [runtime, settings] = [tempFolder(), tempFolder()]
    const [electron, helper] = ['electron', 'chrome-sandbox'].map((name) => join(runtime, name))
    writeFileSync(helper, '')
    expect(sandboxObstacle(electron, 0, settings).cause).toMatch(/as root/)
    expect(sandboxObstacle(electron, 1000, settings)).toBeNull()
    mkdirSync(join(settings, 'kernel'))
    writeFileSync(join(settings, 'kernel/apparmor_restrict_unprivileged_userns'), '1\n')
    expect(sandboxObstacle(electron, 1000, settings).cure).toContain(`sudo chmod 4755 "${helper}"`)
    chmodSync(helper, 0o4755)
    expect(sandboxObstacle(electron, 1000, settings) === null).toBe(process.getuid() === 0)
  })
})
