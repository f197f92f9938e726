import { expect, it } from 'vitest'
import { Measurement, withMeasurement } from '@main/measuring/measurement'
import { methodFor } from '@main/measuring/methods'
import { measureSpan } from '@main/measuring/rates'
import { Session } from '@main/recording/session'
import { Job } from '@main/system/job'
import { Random } from '@shared/util/random'
import { later } from '../../support/clean-up'
import { readAll } from '../../support/decode'
import { syntheticEcg } from '../../support/signals'
import { exported } from './support'

const RATE = 250

/** A sketch's lines as USB delivers them, with the cable out from 20 to 24 s. */
function watched(lumpSeconds: number, seed: number) {
  const [session, random] = [new Session(), new Random(seed)]
  later(() => session.close())
  const sourceId = 's1'
  session.apply({
    kind: 'source',
    time: 0,
    sourceId,
    device: 'text',
    label: '',
    simulated: false,
    settings: {},
    link: {},
  })
  const { values } = syntheticEcg(45, RATE)
  for (const [from, to] of [
    [0, 20],
    [24, 45],
  ]) {
    for (let time = from, sent = from * RATE; time < to;) {
      time += lumpSeconds * (1 + 0.2 * Math.abs(random.gaussian())) + (random.gaussian() > 3 ? 0.05 : 0)
      const lump = [...values.subarray(sent, (sent = Math.floor(time * RATE)))]
      const bytes = Buffer.from(lump.map((value) => `ecg:${Math.round(500 + 300 * value)}\n`).join(''))
      session.apply({ kind: 'bytes', sourceId, time, direction: 'rx', port: '', bytes })
    }
    session.apply({ kind: 'link', time: to, sourceId, state: 'lost', message: '' })
  }
  session.finish()
  return session
}

it.each([0.004, 0.016, 0.05].flatMap((lump) => [1, 2, 3, 4].map((seed) => [lump, seed])))(
  'an export of lines that came every %f s, across an unplug, reopens with one gap and its heart rate (%i)',
  async (lump, seed) => {
    const { session } = await readAll((await exported(watched(lump, seed), 'run.csv')).path)
    const [channel] = session.channels
    const { rate } = await withMeasurement(new Measurement(session, channel, methodFor('ecg')), new Job(), measureSpan)
    expect([channel.samples.timeline.stretches.length, rate]).toEqual([2, expect.closeTo(72, 0)])
  },
)
