import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { Random } from '@shared/util/random'
import { exported, range, sessionOf } from '../../tests/main/formats/support'
import { cleanUp, tempFile, tempFolder } from '../../tests/support/clean-up'
import { CLI } from '../../tests/support/cli'
import { syntheticEcg } from '../../tests/support/signals'
import { releasedProgram } from '../support/released'
import { type Figure, percentile, report } from '../support/report'
import { eightChannelLines } from '../support/text-lines'

const ROWS = 2_000_000
const RUNS = 3
const TARGET = 3
const MILLIVOLTS_PER_CODE = 2420 / 6 / 2 ** 23
const released = releasedProgram()
const folder = tempFolder()

/** A BDF+ file of a 24-bit converter's codes. In mV, each takes 16 or 17 digits. */
async function converterFile(signals: Record<string, ArrayLike<number>>): Promise<string> {
  const channels = Object.entries(signals).map(([name, millivolts]) => ({
    name,
    unit: 'mV',
    quantisation: { gain: MILLIVOLTS_PER_CODE, offset: 0 },
    stretches: [
      [0, 500, Float64Array.from(millivolts, (value) => Math.round(value / MILLIVOLTS_PER_CODE) * MILLIVOLTS_PER_CODE)],
    ],
  }))
  return (await exported(sessionOf(channels), 'in.bdf')).path
}

const figure = (name: string, [before, now]: number[]): Figure => ({
  name,
  value: `${now.toFixed(2)} s, ${(before / now).toFixed(1)}x`,
  baseline: `${before.toFixed(2)} s`,
  target: `${TARGET}x`,
  met: before / now >= TARGET,
})

/** The median seconds of the first release and of this one. They run by turns, so that both meet the same load. */
function race(input: readonly string[]): number[] {
  const outputs = [released, CLI].map((program, at) => ({
    program,
    path: join(folder, `${at}.csv`),
    seconds: [] as number[],
  }))
  for (let run = 0; run < RUNS; run++) {
    for (const { program, path, seconds } of outputs) {
      rmSync(path, { force: true })
      const start = performance.now()
      execFileSync(process.execPath, [program, 'export', ...input, '--out', path, '--force'], { stdio: 'pipe' })
      seconds.push((performance.now() - start) / 1000)
    }
  }
  assert.ok(readFileSync(outputs[0].path).equals(readFileSync(outputs[1].path)), 'The outputs differ.')
  return outputs.map(({ seconds }) => percentile(seconds, 0.5))
}

/** An export of the first row alone starts, reads and finds beats as any does, so the difference is the writing. */
function compare(name: string, ...input: string[]): Figure[] {
  const [whole, oneRow] = [race(input), race([...input, '--to', '0'])]
  const writing = whole.map((seconds, at) => seconds - oneRow[at])
  return [figure(`${name}: whole process`, whole), figure('  of which writing', writing)]
}

const random = new Random(1)
const noise = () => Float64Array.from({ length: ROWS }, () => 10 * random.gaussian())
const eight = Object.fromEntries(range(8, (at) => [`ch${at + 1}`, noise()]))

report(`export to CSV of ${ROWS / 1e6} million rows, against the first release`, [
  ...compare('8 channels of 24 bits in mV, from BDF+', await converterFile(eight)),
  ...compare(
    '8 channels of short numbers, from text',
    tempFile('lines.csv', eightChannelLines(ROWS)),
    '--rate',
    '1000',
  ),
  ...compare(
    'ECG and one more channel, with the search for beats',
    await converterFile({ ecg: syntheticEcg(ROWS / 500, 500).values, other: noise() }),
  ),
])
await cleanUp()
