import { describe, expect, it } from 'vitest'
import { NobleCentral } from '@main/links/ble/noble/noble-central'
import { sendBytes } from '@shared/api/sources'
import { tableState } from '@shared/protocols/gatt/decoder'
import { NO_BYTES } from '@shared/protocols/gatt/ports'
import { WIER } from '@shared/protocols/wier/profile'
import { MAC_IDENTIFIER, openNativeBinding } from '../../../support/ble/native-bindings'
import { newWier, NOBLES, useBuiltBleProcess } from '../../../support/ble/radio'
import { benchWithWier, describeCentral } from '../../../support/central-contract'
import { until } from '../../../support/wait'

const [FIRST_CHOICE, PREBUILT] = NOBLES
let binding

const on = (platform, packageName) => async (peripheral) => {
  const opened = await openNativeBinding(peripheral, platform, packageName)
  binding = opened.binding
  useBuiltBleProcess(opened.env)
  return {}
}

for (const packageName of NOBLES) {
  describeCentral(`${packageName} on macOS`, on('darwin', packageName), {
    address: MAC_IDENTIFIER,
    conditions: { timing: null, hidesRefusals: packageName === FIRST_CHOICE },
    neverAnswersRssi: packageName === FIRST_CHOICE,
  })
  describeCentral(`${packageName} on Windows`, on('win32', packageName), {
    conditions: { timing: null, measuresRssi: false, hidesRefusals: true },
  })
}

describe.each(NOBLES.flatMap((name) => ['darwin', 'win32'].map((platform) => [name, platform])))(
  '%s on %s',
  (packageName, platform) => {
    it('is taken when it alone has a binding, and lets go of an attempt that succeeds too late', async () => {
      const { connect, wier } = await benchWithWier(on(platform, packageName))
      expect(await NobleCentral.inspect()).toMatchObject({
        name: packageName,
        binding: { darwin: 'mac', win32: 'win' }[platform],
      })
      const central = await NobleCentral.open(() => {})
      const { address } = await new Promise((resolve) => void central.startScan(resolve))
      await central.stopScan()
      Object.assign(binding.faults, { unreachable: true, lateSuccess: true })
      await expect(central.connect(address, {}, AbortSignal.timeout(100))).rejects.toThrow(/given up/)

      let connections = 0
      const accept = wier.connect.bind(wier)
      wier.connect = (radio) => accept(radio, connections++)
      Object.assign(binding.faults, { unreachable: false, lateSuccess: false })
      await until(() => connections === 1 && wier.advertisingInterval !== null, 'the device to advertise again')
      await central.close()
      await connect('wier')
      await until(() => wier.totals.sent > 10, 'packets')
    })
  },
)

describe('the prebuilt noble', () => {
  it('loses no packet on macOS when the stream’s own characteristic is read, and reports a refused write', async () => {
    const { bench, call, connect, wier } = await benchWithWier((peripheral) => {
      const readable = ({ uuid, properties }) => ({ uuid, properties: [...new Set(['read', ...properties])] })
      const services = peripheral.services.map((s) => ({ ...s, characteristics: s.characteristics.map(readable) }))
      return on('darwin', PREBUILT)(Object.assign(peripheral, { services }))
    })
    let latest = NO_BYTES
    const [accept, read] = [wier.connect.bind(wier), wier.read.bind(wier)]
    wier.read = (uuid) => (uuid === WIER.samples ? latest : read(uuid))
    wier.connect = (radio) =>
      accept({ ...radio, notify: (uuid, bytes) => radio.notify(uuid, (latest = Uint8Array.from(bytes))) })
    const sourceId = await connect('wier', {}, { rate: 1000 })
    await until(() => wier.totals.sent > 100, 'packets')
    await call(sendBytes, { sourceId, port: `${WIER.samples}/read`, bytes: NO_BYTES })
    const goal = 3 * (wier.totals.sent + 50)
    await until(() => bench.live.session.channels[0].length > goal, 'more packets')
    expect(bench.live.session.channels[0].samples.lost).toBe(0)

    binding.faults.refuseWrites = true
    await expect(call(sendBytes, { sourceId, port: WIER.config, bytes: Uint8Array.of(0) })).rejects.toThrow(
      'The request failed: Writing is not permitted.',
    )
  })

  it('lists the other services when Windows keeps one to itself', async () => {
    const { connect, stateOf } = await benchWithWier(on('win32', PREBUILT))
    binding.reserved.add('180a')
    const sourceId = await connect('wier')
    await expect
      .poll(() => stateOf(sourceId, tableState)?.services)
      .toContainEqual({ uuid: '180a', characteristics: [] })
  })

  it.each([
    ['darwin', 'unauthorized', /System Settings > Privacy & Security > Bluetooth/],
    ['win32', 'poweredOff', /adapter is off or missing/],
    ['win32', 'unsupported', /No Bluetooth adapter with Low Energy was found/],
  ])('says what to do on %s in the state %s', async (platform, state, advice) => {
    await on(platform, PREBUILT)(newWier().wier)
    binding.faults.state = state
    await expect(NobleCentral.open(() => {})).rejects.toThrow(advice)
  })
})

it('names both packages when neither has a binding', async () => {
  await on('win32', 'neither')(newWier().wier)
  await expect(NobleCentral.open(() => {})).rejects.toThrow(
    /not installed \(@abandonware\/noble: No native build.*@stoprocent\/noble: No native build.*npm install/,
  )
})
