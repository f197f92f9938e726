import { z } from 'zod'
import type { OpenOptions } from '@shared/api/files'
import { findLines, type Lines } from '@shared/protocols/i2c/find-lines'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import type { Job } from '../../system/job'
import { type Capture, readSamples } from './capture'

const probe = z.union([z.string(), z.int()]).optional()
const layout = z.strictObject({ scl: probe, sda: probe })

const SEARCHED_PROBES = 32
const CHANGES_PER_TRY = 10_000
const MAX_TRIES = 20

/** By name, or else by bit number from 0. */
function bitOf({ probes }: Capture, wanted: string | number): number {
  const text = String(wanted).toLowerCase()
  const found = probes.find(({ name }) => name.toLowerCase() === text) ?? probes.find(({ bit }) => String(bit) === text)
  if (found) return found.bit
  throw new UserError(`There is no probe "${wanted}". The capture has: ${probes.map(({ name }) => name).join(', ')}.`)
}

function named({ probes }: Capture, line: 'scl' | 'sda'): number | undefined {
  const exact = probes.find(({ name }) => name.toLowerCase() === line)
  return (exact ?? probes.find(({ name }) => name.toLowerCase().includes(line)))?.bit
}

async function searchTraffic(capture: Capture, candidates: readonly Lines[], job: Job): Promise<Lines | null> {
  const { unitBytes } = capture
  const width = Math.min(unitBytes, SEARCHED_PROBES / 8)
  const mask = candidates.reduce((bits, { scl, sda }) => bits | (1 << scl) | (1 << sda), 0)
  const states: number[] = []
  let [last, tries] = [NaN, 0]
  for await (const samples of readSamples(capture, job)) {
    for (let at = 0; at < samples.length; at += unitBytes) {
      const state = (width === 1 ? samples[at] : samples.readUIntLE(at, width)) & mask
      if (state === last || states.push((last = state)) < CHANGES_PER_TRY) continue
      const lines = findLines(states.splice(0), candidates)
      if (lines || ++tries === MAX_TRIES) return lines
      await job.checkpoint()
    }
  }
  return findLines(states, candidates)
}

/** The probes that the user chose, else those named SCL and SDA, else the pair that carries I2C. */
export async function chooseLines(
  capture: Capture,
  format: OpenOptions['format'],
  job: Job,
): Promise<{ lines: Lines | null; searched: boolean }> {
  const stated = checked(layout, format ?? {}, 'Layout of a sigrok capture (scl, sda)')
  const [statedScl, statedSda] = [stated.scl, stated.sda].map((one) => (one === undefined ? one : bitOf(capture, one)))
  const unless = (bit: number | undefined, taken: number | undefined) => (bit === taken ? undefined : bit)
  const scl = statedScl ?? unless(named(capture, 'scl'), statedSda)
  const sda = statedSda ?? unless(named(capture, 'sda'), scl)
  if (scl !== undefined && scl === sda) throw new UserError('SCL and SDA must be different probes.')
  if (scl !== undefined && sda !== undefined) return { lines: { scl, sda }, searched: false }

  const bits = (known?: number): number[] =>
    capture.probes.map(({ bit }) => bit).filter((bit) => bit < SEARCHED_PROBES && bit === (known ?? bit))
  const pairs = bits(scl).flatMap((clock) => bits(sda).map((data) => ({ scl: clock, sda: data })))
  const candidates = pairs.filter((pair) => pair.scl !== pair.sda)
  return { lines: await searchTraffic(capture, candidates, job), searched: true }
}
