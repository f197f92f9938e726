import { join } from 'node:path'
import type { WierFirmware } from '@main/devices/wier/firmware'
import { WIER } from '@shared/protocols/wier/profile'
import { newWier, openRadio } from '../../tests/support/ble/radio'
import { cleanUp, tempFolder } from '../../tests/support/clean-up'
import { startCli, startProcess } from '../../tests/support/cli'
import { readAll } from '../../tests/support/decode'
import { until } from '../../tests/support/wait'
import { report } from '../support/report'

const PACKETS = (60 * 1000) / 3
const BASELINE_PACKETS = PACKETS / 6
const LOSS_PERCENT = 1

// The least that a script on noble alone would do: subscribe, start, count.
const BARE_NOBLE = `
const noble = require('@abandonware/noble')
let count = 0
noble.on('stateChange', (state) => state === 'poweredOn' && noble.startScanning())
noble.once('discover', async (peripheral) => {
  await peripheral.connectAsync()
  const { characteristics } = await peripheral.discoverAllServicesAndCharacteristicsAsync()
  const [samples, config] = ['${WIER.samples}', '${WIER.config}'].map((id) => characteristics.find(({ uuid }) => uuid === id))
  await samples.on('data', () => count++).subscribeAsync()
  await config.writeAsync(Buffer.of(0x83), false)
  process.on('SIGTERM', () => config.write(Buffer.of(0x03), false, () => process.exit(console.log(count))))
})`

const streamed = (wier: WierFirmware, packets: number) =>
  until(() => wier.totals.sent + wier.totals.lost >= packets, 'the stream', 120_000)

/** Keeps each packet that the firmware hands to its radio. */
function tap(wier: WierFirmware): Buffer[] {
  const packets: Buffer[] = []
  const connect = wier.connect.bind(wier)
  wier.connect = (radio) =>
    connect({
      ...radio,
      notify(uuid, bytes) {
        if (uuid === WIER.samples) packets.push(Buffer.from(bytes))
        radio.notify(uuid, bytes)
      },
    })
  return packets
}

/** By the device sheet's formulas at gain 6, each sample at the place that its packet's counter gives. */
function wrongSamples(packets: Buffer[], { ecg, resp }: Record<string, number[]>): number {
  const differs = (value: number, wanted: number) => Number(!(Math.abs(value - wanted) < 1e-9))
  let wrong = 0
  for (const packet of packets) {
    for (let sample = 0; sample < 3; sample++) {
      const index = 3 * packet.readUInt16BE(18) + sample
      wrong += differs(ecg[index], ((packet.readUIntBE(3 * sample, 3) - 2 ** 23) * 2420) / (6 * (2 ** 23 - 1)))
      wrong += differs(resp[index], (packet.readUIntBE(9 + 3 * sample, 3) * 10_000) / (2 ** 24 - 1))
    }
  }
  return wrong
}

async function bareNoble() {
  const { wier } = newWier()
  const script = startProcess(process.execPath, ['-e', BARE_NOBLE], (await openRadio(wier)).env)
  await streamed(wier, BASELINE_PACKETS)
  const received = Number((await script.stop('SIGTERM')).stdout)
  return `${wier.totals.sent - received} of ${wier.totals.sent} (noble alone)`
}

async function recorded() {
  const { wier, controls } = newWier({ loss: LOSS_PERCENT })
  const packets = tap(wier)
  const out = join(tempFolder(), 'wier.mcap')
  const { env } = await openRadio(wier)
  const cli = startCli(['record', '--device', 'wier', '--ble', WIER.name, '--rate', '1000', '--out', out], env)
  await streamed(wier, PACKETS)
  // Only a later packet reveals a loss.
  controls.loss = 0
  await streamed(wier, wier.totals.sent + wier.totals.lost + 10)
  await cli.stop()
  const { values } = await readAll(out)
  const counted = values.ecg.filter(Number.isNaN).length / 3
  return { ...wier.totals, counted, received: values.ecg.length / 3 - counted, wrong: wrongSamples(packets, values) }
}

try {
  const baseline = await bareNoble()
  await cleanUp()
  const { sent, lost, counted, received, wrong } = await recorded()
  report('A WiER at 1,000 samples/s on both channels for 60 s, through the real noble into a recording', [
    {
      name: 'Packets lost by us',
      value: `${sent - received} of ${sent}`,
      baseline,
      target: '0',
      met: sent === received,
    },
    { name: 'Injected losses counted', value: `${counted} of ${lost}`, target: 'all, exactly', met: counted === lost },
    { name: 'Samples wrong or out of place', value: `${wrong} of ${6 * sent}`, target: '0', met: wrong === 0 },
  ])
} finally {
  await cleanUp()
}
