import { expect, it } from 'vitest'
import { Measurement, withMeasurement } from '@main/features/measuring/measurement'
import { methodFor } from '@main/features/measuring/methods'
import { rateAt } from '@main/features/measuring/rates'
import { Session } from '@main/recording/session'
import { Job } from '@main/system/job'
import { Random } from '@shared/util/random'
import { later } from '../../support/clean-up'
import { readAll } from '../../support/decode'
import { syntheticEcg } from '../../support/signals'
import { exported } from './support'

const RATE = 250

/** The lines of a sketch that stalls now and then, as USB delivers them, with the cable out from 20 to 24 s. */
function watched(linesInLump: number, stallSeconds: number) {
  const [session, random] = [new Session(), new Random(1)]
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
      time += (linesInLump / RATE) * (1 + 0.1 * random.gaussian()) + (random.gaussian() > 2.8 ? stallSeconds : 0)
      const lump = [...values.subarray(sent, (sent += linesInLump))]
      const bytes = Buffer.from(lump.map((value) => `ecg:${Math.round(500 + 300 * value)}\n`).join(''))
      session.apply({ kind: 'bytes', sourceId, time, direction: 'rx', port: '', bytes })
    }
    session.apply({ kind: 'link', time: to, sourceId, state: 'lost', message: '' })
  }
  session.finish()
  return session
}

function lastRate(session: Session) {
  const [channel] = session.channels
  const measurement = new Measurement(session, channel, methodFor('ecg'))
  return withMeasurement(measurement, new Job(), () => rateAt(measurement, channel.lastTime).rate)
}

it.each([1, 5].flatMap((lines) => [0, 0.03, 0.15, 0.3].map((stall) => [lines, stall])))(
  'an export across an unplug reopens with one gap and its heart rate (%i lines at a time, stalls of %f s)',
  async (lines, stall) => {
    const live = watched(lines, stall)
    const { session } = await readAll((await exported(live, 'run.csv')).path)
    expect(session.channels[0].samples.timeline.stretches).toHaveLength(2)
    expect(await lastRate(session)).toBeGreaterThan(55)
    expect(await lastRate(session)).toBeCloseTo(Number(await lastRate(live)), 0)
  },
)
