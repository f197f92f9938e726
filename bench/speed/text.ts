import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { Readable } from 'node:stream'
import { importFile } from '@main/formats/import-file'
import { Session } from '@main/recording/session'
import { cleanUp, tempFile } from '../../tests/support/clean-up'
import { CLI } from '../../tests/support/cli'
import { medianSeconds, report } from '../support/report'
import { eightChannelLines } from '../support/text-lines'

const LINES = 3_000_000
const CHUNK_BYTES = 65_536
const bytes = eightChannelLines(LINES)
const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, at) =>
  bytes.subarray(at * CHUNK_BYTES, (at + 1) * CHUNK_BYTES),
)

function decode(countOnly: boolean) {
  const session = new Session(undefined, { countOnly })
  session.apply({
    kind: 'source',
    time: 0,
    sourceId: 's1',
    device: 'text',
    label: '',
    simulated: false,
    settings: { rate: 1000 },
    link: {},
  })
  for (const chunk of chunks)
    session.apply({ kind: 'bytes', sourceId: 's1', time: 0, direction: 'rx', port: '', bytes: chunk })
  session.finish()
  assert.deepEqual(
    session.channels.map(({ length }) => length),
    Array(8).fill(LINES),
  )
  session.close()
}

async function readlineBaseline() {
  let values = 0
  const lines = createInterface({ input: Readable.from(chunks), crlfDelay: Infinity })
  await once(
    lines.on('line', (line) => (values += line.split(',').map(Number).length)),
    'close',
  )
  assert.equal(values, 8 * LINES)
}

const BASELINE_PROCESS = `let values = 0
require('readline').createInterface({ input: require('fs').createReadStream(process.argv[1]), crlfDelay: Infinity })
  .on('line', (line) => (values += line.split(',').map(Number).length)).on('close', () => console.log(values))`

const path = tempFile('lines.csv', bytes)
const node = (...args: string[]) => execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' })
const info = (...flags: string[]) =>
  medianSeconds(
    () => assert.equal(JSON.parse(node(CLI, 'info', path, '--json', ...flags)).channels[7].samples, LINES),
    3,
  )

const baseline = await medianSeconds(readlineBaseline, 3)
const decoded = await medianSeconds(() => decode(true))
const stored = await medianSeconds(() => decode(false))
const baselineProcess = await medianSeconds(() => node('-e', BASELINE_PROCESS, path), 3)
const pace = (seconds: number) => `${(LINES / seconds / 1e6).toFixed(2)} M lines/s`
const wholeProcess = (name: string, seconds: number) => ({
  name,
  value: `${seconds.toFixed(2)} s, ${(baselineProcess / seconds).toFixed(1)}x`,
  baseline: `${baselineProcess.toFixed(2)} s`,
  target: '2x',
  met: baselineProcess / seconds >= 2,
})

const SAMPLES = 100_000
const samples = Array.from({ length: SAMPLES }, (_, at) => 300 + ((at * 37) % 101))
async function opening(separator: string): Promise<number> {
  const path = tempFile('samples.txt', `${samples.join(separator)}\n`)
  return medianSeconds(async () => {
    const session = await importFile(path)
    assert.equal(session.channels[0].length, SAMPLES)
    session.close()
  }, 15)
}
const [oneALine, onOneLine] = [await opening('\n'), await opening(' ')]
const milliseconds = (seconds: number) => `${(seconds * 1000).toFixed(0)} ms`

report(
  `Decoding ${LINES / 1e6} million 8-channel text lines (${Math.round(bytes.length / 1e6)} MB), against readline with split and Number`,
  [
    {
      name: 'Decoder',
      value: `${pace(decoded)}, ${(baseline / decoded).toFixed(1)}x`,
      baseline: pace(baseline),
      target: '2 M lines/s, 3x',
      met: LINES / decoded >= 2e6 && baseline / decoded >= 3,
    },
    {
      name: 'Decoder, store and pyramid',
      value: `${pace(stored)}, ${(baseline / stored).toFixed(1)}x`,
      baseline: pace(baseline),
    },
    wholeProcess('info, as a whole process', await info()),
    wholeProcess('info --device text', await info('--device', 'text')),
  ],
)
report('Opening 100,000 samples on one line, against the same with one a line', [
  {
    name: 'All on one line',
    value: `${milliseconds(onOneLine)}, ${(oneALine / onOneLine).toFixed(1)}x`,
    baseline: milliseconds(oneALine),
    target: '1x',
    met: onOneLine <= oneALine,
  },
])
await cleanUp()
