import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { Body } from '@main/devices/physiology'
import { Recorder } from '@main/recording/recorder'
import { systemClock } from '@main/system/clock'
import { closeFile, openFile } from '@shared/api/files'
import { fetchFrame } from '@shared/api/plot'
import { controlReplay } from '@shared/api/session'
import { DEFAULT_CONFIG, encodeConfig } from '@shared/protocols/wier/config'
import { codeForMillivolts, encodePacket } from '@shared/protocols/wier/packet'
import { WIER } from '@shared/protocols/wier/profile'
import { formatBytes } from '@shared/util/format'
import { Random } from '@shared/util/random'
import { openWorkbench } from '../../tests/support/workbench'
import { cleanUp, tempFolder } from '../../tests/support/clean-up'
import { ManualClock } from '../../tests/support/manual-clock'
import { until } from '../../tests/support/wait'
import { medianSeconds, report } from '../support/report'

const RATE = 1000
const LOSS = 0.001

/** One message for each notification, as a live recording has them. */
async function writeRecording(path: string, seconds: number) {
  const random = new Random(1)
  const body = new Body(random)
  const minute = Array.from({ length: 60 * RATE }, (_, at) =>
    [body.ecgMillivolts(at / RATE), 100 + body.breath(at / RATE)].map((value) => codeForMillivolts(value, 6)),
  )
  const [ecg, resp] = [0, 1].map((lane) =>
    Array.from({ length: minute.length / 3 }, (_, at) => minute.slice(3 * at, 3 * at + 3).map((pair) => pair[lane])),
  )
  const recorder = new Recorder({
    path,
    replace: false,
    clock: new ManualClock(),
    origin: 0,
    sampleOrigin: 0,
    onFailure: assert.fail,
  })
  const settings = { ...DEFAULT_CONFIG, rate: RATE } as const
  recorder.write({
    kind: 'source',
    time: 0,
    sourceId: 's1',
    device: 'wier',
    label: 'bench',
    simulated: true,
    settings,
    link: {},
  })
  recorder.write({
    kind: 'bytes',
    time: 0,
    sourceId: 's1',
    direction: 'tx',
    port: WIER.config,
    bytes: Uint8Array.of(encodeConfig(settings)),
  })
  const bytes = new Uint8Array(20)
  for (let counter = 0; counter < (seconds * RATE) / 3; counter++) {
    if (counter > 0 && random.chance(LOSS)) continue
    encodePacket(
      { ecg: ecg[counter % ecg.length], resp: resp[counter % ecg.length], counter, contactLost: false },
      bytes,
    )
    recorder.write({
      kind: 'bytes',
      time: (3 * counter + 3) / RATE,
      sourceId: 's1',
      direction: 'rx',
      port: WIER.samples,
      bytes,
    })
  }
  await recorder.close()
}

/** Runs in a process of its own, so that its peak memory is the workbench's alone. */
async function measure(folder: string, path: string) {
  const { bench, call } = openWorkbench(folder, systemClock)
  const decodeSeconds = await medianSeconds(() => call(openFile, { path }), 1)
  await call(closeFile)
  const draw = (span: number) =>
    call(fetchFrame, { channelIds: ['s1/ecg', 's1/resp'], span, end: null, columns: 1600, sweep: false, trigger: null })
  const reopenSeconds = await medianSeconds(() => call(openFile, { path }).then(() => draw(10)), 1)
  const { end } = bench.replay.session
  assert.equal((await draw(10)).traces.length, 2)
  const random = new Random(2)
  let slowest = 0
  for (let trial = 0; trial < 300; trial++) {
    const span = end ** random.next()
    const look = () => call(controlReplay, { position: span + random.next() * (end - span) }).then(() => draw(span))
    slowest = Math.max(slowest, await medianSeconds(look, 1))
    await new Promise(setImmediate)
  }
  await until(() => bench.followers.caughtUp, 'the analysis', 600_000)
  return { end, decodeSeconds, reopenSeconds, slowest, peakBytes: process.resourceUsage().maxRSS * 1024 }
}

async function run(hours: number) {
  const folder = tempFolder()
  const path = join(folder, 'long.mcap')
  await writeRecording(path, hours * 3600)
  const figures = JSON.parse(execFileSync(process.execPath, [process.argv[1], folder, path], { encoding: 'utf8' }))
  assert.ok(Math.abs(figures.end - hours * 3600) < 1)
  const { size } = statSync(path)
  await cleanUp()
  return { ...figures, size }
}

if (process.argv.length > 2) {
  console.log(JSON.stringify(await measure(process.argv[2], process.argv[3])))
  await cleanUp()
} else {
  const [short, long] = [await run(2.4), await run(24)]
  const row = (name: string, show: (figures: typeof long) => string, target?: string, met?: boolean) => ({
    name,
    value: show(long),
    baseline: show(short),
    target,
    met,
  })
  report('A 24-hour WiER recording at 1,000 samples/s, against the same at 2.4 hours', [
    row('File', ({ size }) => formatBytes(size)),
    row(
      'Decoded, stored and cached',
      ({ end, decodeSeconds }) => `${Math.round(end / decodeSeconds)}x real time`,
      '2,000x',
      long.end / long.decodeSeconds >= 2000,
    ),
    row(
      'Reopened, to the first frame',
      ({ reopenSeconds }) => `${reopenSeconds.toFixed(2)} s`,
      '1 s',
      long.reopenSeconds <= 1,
    ),
    row(
      'Slowest of 300 zooms and seeks',
      ({ slowest }) => `${(slowest * 1000).toFixed(0)} ms`,
      '50 ms',
      long.slowest <= 0.05,
    ),
    row(
      'Peak resident memory, analysis included',
      ({ peakBytes }) => formatBytes(peakBytes),
      '400 MB',
      long.peakBytes < 400e6,
    ),
  ])
}
