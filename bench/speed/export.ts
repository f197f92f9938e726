import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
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

function compare(name: string, ...input: string[]): Figure {
  const outputs = [released, CLI].map((program, at) => ({
    program,
    path: join(folder, `${at}.csv`),
    seconds: [] as number[],
  }))
  // By turns, so that both meet the same load.
  for (let run = 0; run < RUNS; run++) {
    for (const { program, path, seconds } of outputs) {
      const start = performance.now()
      execFileSync(process.execPath, [program, 'export', ...input, '--out', path, '--force'], { stdio: 'pipe' })
      seconds.push((performance.now() - start) / 1000)
    }
  }
  assert.ok(readFileSync(outputs[0].path).equals(readFileSync(outputs[1].path)), `${name}: the outputs differ`)
  const [before, now] = outputs.map(({ seconds }) => percentile(seconds, 0.5))
  const value = `${now.toFixed(2)} s, ${(before / now).toFixed(1)}x`
  return { name, value, baseline: `${before.toFixed(2)} s`, target: `${TARGET}x`, met: before / now >= TARGET }
}

const random = new Random(1)
const noise = () => Float64Array.from({ length: ROWS }, () => 10 * random.gaussian())
const eight = Object.fromEntries(range(8, (at) => [`ch${at + 1}`, noise()]))

report(`export to CSV of ${ROWS / 1e6} million rows, as a whole process with its reading, against the first release`, [
  compare('8 channels of 24 bits in mV, from BDF+', await converterFile(eight)),
  compare('8 channels of short numbers, from text', tempFile('lines.csv', eightChannelLines(ROWS)), '--rate', '1000'),
  compare(
    'ECG and one more channel, with the search for beats',
    await converterFile({ ecg: syntheticEcg(ROWS / 500, 500).values, other: noise() }),
  ),
])
await cleanUp()
