import { readdirSync } from 'node:fs'
import { inspectFile } from '@main/formats/input-file'
import { openCapture } from '@main/formats/sigrok/capture'
import { followLines } from '@main/formats/sigrok/importer'
import type { Session } from '@main/recording/session'
import { Job } from '@main/system/job'
import { MemoryIndex } from '@main/features/eeprom/memory-index'
import type { CaptureDetails } from '@shared/api/eeprom'
import { addressBytesOf, chipsState } from '@shared/protocols/eeprom/chips'
import { seenCount, toIntelHex } from '@shared/protocols/eeprom/image-files'
import { logText } from '@shared/protocols/eeprom/log-encoder'
import { SCL } from '@shared/protocols/i2c/decoder'
import { plural } from '@shared/util/format'
import { Random } from '@shared/util/random'
import { cleanUp } from '../../tests/support/clean-up'
import { dataPath } from '../../tests/support/data'
import { decode, readAll } from '../../tests/support/decode'
import { type Edge, reading, type Timing, waveform, writing } from '../../tests/support/i2c'
import { snoop } from '../../tests/support/snooper'
import { type Figure, percentile, report, requireData } from '../support/report'

/** Back-to-back byte and page transfers with random content, and the lines that they should print. */
function mixedTraffic(random: Random): { traffic: string; lines: string } {
  let [traffic, lines] = ['', '']
  for (let transfer = 0; transfer < 24; transfer++) {
    const op = random.chance(0.5) ? 'read' : 'write'
    const address = random.below(64) * 16
    const values = Array.from({ length: random.chance(0.7) ? 1 : 16 }, () => random.below(256))
    traffic += (op === 'read' ? reading : writing)(address, values)
    lines += values.map((value, at) => logText({ op, address: address + at, value })).join('')
  }
  return { traffic, lines }
}

/** Climbs in steps of 10 kHz until a line is wrong, with SDA changing early, midway and late in the low phase. */
function highestClock(high: number): number {
  const random = new Random(1)
  const follows = (timing: Timing): boolean => {
    const { traffic, lines } = mixedTraffic(random)
    return snoop(waveform(traffic, timing)) === lines
  }
  let clockHz = 50_000
  while ([0.01, 0.5, 0.96].every((dataAt) => follows({ clockHz, high, dataAt }))) clockHz += 10_000
  return clockHz - 10_000
}

report(
  'The highest bus clock that the snooper sketch follows on avr8js',
  [0.5, 0.4].map((high) => {
    const clockHz = highestClock(high)
    return {
      name: `SCL high for ${high * 100} %`,
      value: `${clockHz / 1000} kHz`,
      target: '100 kHz',
      met: clockHz >= 1e5,
    }
  }),
)

const TITLE = 'The snooper sketch on real captures, against the capture’s own decode'
requireData(TITLE)

function outcome(session: Session) {
  const [source] = session.sources.values()
  const index = new MemoryIndex(session, source, session.pages)
  index.catchUp(Infinity)
  const map = index.map(index.moment(null, Infinity), null)
  const operations = Array.from({ length: session.events.length }, (_, at) => session.events.at(at))
    .filter(({ type }) => type === 'eeprom')
    .map(({ fields }) => `${fields?.op} ${fields?.address} ${fields?.value}`)
  return { map, operations }
}

function clockOf(edges: readonly Edge[]): number {
  const rises = edges.filter(([, levels], at) => at > 0 && levels & ~edges[at - 1][1] & SCL).map(([time]) => time)
  return (
    1 /
    percentile(
      rises.slice(1).map((time, at) => time - rises[at]),
      0.5,
    )
  )
}

const figures: Figure[] = []
for (const name of readdirSync(dataPath('i2c')).filter((file) => file.endsWith('.sr'))) {
  const path = dataPath('i2c', name)
  const { session } = await readAll(path)
  const { lines, sampleRate } = session.details as CaptureDetails
  const [chip] = session.sources.get('s1')?.stateAt(chipsState, Infinity) ?? []
  if (!lines || !sampleRate || addressBytesOf(chip) === 2) continue
  const edges: Edge[] = []
  const listener = { change: (sample: number, levels: number) => void edges.push([sample / sampleRate, levels]) }
  await followLines(await openCapture(await inspectFile(path)), lines, listener, new Job())
  const clockHz = clockOf(edges)
  if (clockHz > 100_000) continue

  // The sketch as it ships takes any such bus for a 24C08, so two small chips show as two of its blocks.
  const expected = outcome((await readAll(path, { settings: { chip: '24c08' } })).session)
  const log = decode('eeprom', [snoop(edges)])
  const found = outcome(log.session)
  const same = expected.operations.filter((operation, at) => operation === found.operations[at]).length
  const sameMap = toIntelHex(found.map) === toIntelHex(expected.map)
  figures.push({
    name: `${name.slice(0, 28)}, ${Math.round(clockHz / 1000)} kHz`,
    value: `${same} of ${found.operations.length} operations the same; ${plural(log.problems.length, 'report')}; map ${sameMap ? 'the same' : 'differs'}`,
    baseline: `${expected.operations.length} operations, ${seenCount(expected.map)} cells`,
    met: sameMap && same === expected.operations.length && same === found.operations.length,
  })
}
await cleanUp()
report(TITLE, figures)
