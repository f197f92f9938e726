import { candidatesFor } from '@main/features/measuring/find-channel'
import { Session } from '@main/recording/session'
import { Replay } from '@main/workbench/replay'
import { controlReplay, readings } from '@shared/api/session'
import { expect, it } from 'vitest'
import { later } from '../../support/clean-up'
import { syntheticEcg } from '../../support/signals'
import { openWorkbench } from '../../support/workbench'

const FIFTEEN = 'i ii iii avr avl avf v1 v2 v3 v4 v5 v6 vx vy vz'

/** Each argument is a source, as `name` or `name:unit` for each channel. */
function sessionOf(...sources: string[]) {
  const session = new Session()
  later(() => session.close())
  for (const names of sources) {
    const source = session.addImport('test')
    for (const [name, unit = 'mV'] of names.split(' ').map((word) => word.split(':'))) source.channel({ name, unit })
  }
  return session
}

it.each([
  [[FIFTEEN], FIFTEEN],
  [['MLII V1'], 'MLII V1'],
  [['V5 V2'], 'V5 V2'],
  [['II V ABP:mmHg'], 'II V'],
  [['I II X Y Z'], 'I II X Y Z'],
  [['I: II: x: y: z:'], 'I II'],
  [['II I:mA x:g'], 'II'],
  [['V1 temperature'], ''],
  [['V I'], ''],
  [['V1 V2 V3 V4 V5 V6'], ''],
  [['vx vy vz'], ''],
  [['ecg V1'], 'ecg'],
  [['II', 'V1 I'], 'II'],
])('of %j, the ECG leads are "%s"', (sources, leads) => {
  const found = sessionOf(...sources).channels.filter(({ role }) => role === 'ecg')
  expect(found.map(({ name }) => name).join(' ')).toBe(leads)
})

it('leaves the role to the user, and the default of `analyze` to the leads that are named as such', () => {
  const session = sessionOf('V5 MLII V1')
  session.apply({ kind: 'setup', time: 0, channelId: 's1/V1', setup: { role: 'none' } })
  expect(session.channels.map(({ role }) => role)).toEqual(['ecg', 'ecg', 'none'])
  expect(candidatesFor(session, 'ecg').map(({ name }) => name)).toEqual(['MLII'])
})

it('gives each source one big heart rate, from lead II while that has one, and keeps the others', async () => {
  const { bench, clock, call, latest } = openWorkbench()
  const session = sessionOf('I II III', 'ecg')
  const { values } = syntheticEcg(24, 250)
  for (const { name, samples } of session.channels) {
    samples.begin(0, 250)
    samples.append(name === 'II' ? values.slice().fill(0, 12 * 250) : values)
  }
  bench.show(new Replay(session, 'test.csv', {}, clock))
  bench.refresh()
  await expect.poll(() => bench.followers.caughtUp).toBe(true)
  const at = (position: number) => call(controlReplay, { position }).then(() => latest(readings))
  const big = async (position: number) => (await at(position)).filter(({ minor }) => !minor).map(({ id }) => id)

  expect(await big(10)).toEqual(['s1/II:heart-rate', 's2/ecg:heart-rate'])
  expect((await at(10)).map(({ value }) => Math.abs(value - 72) < 3)).toEqual([true, true, true, true])
  expect(await big(23)).toEqual(['s1/III:heart-rate', 's2/ecg:heart-rate'])
  expect((await at(1))[0]).toMatchObject({ value: null, reason: 'Too few beats up to here.' })
})

it('finds no fault with the first seconds of a good signal', async () => {
  const { clock, simulate, latest } = openWorkbench()
  await simulate('stm32-ecg')
  const reasons = new Set()
  for (let step = 0; step < 12; step++) {
    await clock.advance(0.5)
    for (const { quantity, reason } of latest(readings)) if (quantity.endsWith('-rate')) reasons.add(reason)
  }
  expect(reasons).toEqual(new Set(['Counting beats…', undefined]))
})
