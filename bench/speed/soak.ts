import { WierFirmware } from '@main/devices/wier/firmware'
import { fetchFrame } from '@shared/api/plot'
import { startRecording } from '@shared/api/session'
import { configureSimulator, injectFault } from '@shared/api/sources'
import { SAMPLES_PER_PACKET } from '@shared/protocols/wier/packet'
import { formatBytes } from '@shared/util/format'
import { openWorkbench } from '../../tests/support/workbench'
import { cleanUp } from '../../tests/support/clean-up'
import { cliJson } from '../../tests/support/cli'
import { report } from '../support/report'

const HOURS = 6
const LINKS_PER_HOUR = 6
const FLAT_SHARE = 0.05

// The simulated firmware's own count of what it dropped is the truth that the decoder is held to.
const firmwares = new Set<WierFirmware>()
const { connect } = WierFirmware.prototype
WierFirmware.prototype.connect = function (radio) {
  firmwares.add(this)
  connect.call(this, radio)
}

const { bench, clock, call, simulate } = openWorkbench()
const sourceId = await simulate('wier', { rate: 1000 })
const path = await call(startRecording)
const { channels } = bench.live.session

async function streamOneLink() {
  await clock.advance(2)
  await call(configureSimulator, { sourceId, controls: { loss: 1 } })
  for (let second = 3; second < 3600 / LINKS_PER_HOUR; second++) {
    await clock.advance(1)
    await call(fetchFrame, {
      channelIds: channels.map(({ id }) => id),
      span: 10,
      end: null,
      columns: 700,
      sweep: false,
      trigger: null,
    })
  }
  // No counter can show the loss of a link's very last packets, so none is injected there.
  await call(configureSimulator, { sourceId, controls: { loss: 0 } })
  await clock.advance(1)
  await call(injectFault, { sourceId, fault: 'unplug' })
}

const resident: number[] = []
for (let link = 1; link <= HOURS * LINKS_PER_HOUR; link++) {
  await streamOneLink()
  globalThis.gc()
  if (link % LINKS_PER_HOUR === 0) resident.push(process.memoryUsage().rss)
}
await bench.live.stop()

const injected = SAMPLES_PER_PACKET * [...firmwares].reduce((total, { totals }) => total + totals.lost, 0)
const [live, replayed] = [channels[0].samples.lost, (await cliJson('info', path)).lostSamples]
const growth = resident[HOURS - 1] / resident[0] - 1
await cleanUp()

report(
  `${HOURS} hours of WiER at 1,000 samples/s on a fast clock, recorded, analysed and plotted, with 1 % loss and ${HOURS * LINKS_PER_HOUR} lost links`,
  [
    {
      name: 'Resident memory at the end',
      value: formatBytes(resident[HOURS - 1]),
      baseline: `${formatBytes(resident[0])} after an hour`,
      target: `within ${FLAT_SHARE * 100} %`,
      met: growth <= FLAT_SHARE,
    },
    {
      name: 'Lost samples counted',
      value: `${live} live, ${replayed} replayed`,
      baseline: `${injected} injected`,
      target: 'equal',
      met: live === injected && replayed === injected,
    },
  ],
)
console.log(`By the hour: ${resident.map(formatBytes).join(', ')}`)
