import { expect, it, vi } from 'vitest'
import { addAlarm, alarmsStatus } from '@shared/api/alarms'
import { later } from '../../support/clean-up'
import { openMonitor } from '../../support/monitor'

const VALUES = ['pulse-rate', 'spo2', 'temperature']

/** A monitor with a pulse, whose bytes can be replaced and whose link can break. */
async function openBoard() {
  const monitor = await openMonitor({ seconds: 12 })
  const { bench, clock, sourceId } = monitor
  const submit = bench.live.submit.bind(bench.live)
  const print = (text: string | null) =>
    (bench.live.submit = (entry) =>
      submit(entry.kind === 'bytes' && text !== null ? { ...entry, bytes: Buffer.from(text) } : entry))
  async function unplug(seconds: number) {
    const source = bench.live.source(sourceId)
    source.pass = () => {}
    source.setState('lost', '')
    await clock.advance(seconds)
    delete source.pass
  }
  return { ...monitor, print, unplug }
}

it('blanks the values of a board that has gone over to printing words', async () => {
  const { clock, print, reading } = await openBoard()
  print('No finger?\n')
  await clock.advance(4)
  for (const quantity of VALUES)
    expect(reading(quantity)).toMatchObject({ value: null, reason: 'No samples are coming.' })
  print(null)
  await clock.advance(12)
  expect(VALUES.filter((quantity) => reading(quantity).value === null)).toEqual([])
})

it('blanks the rate after 3 s of lost samples, as when none come', async () => {
  const { clock, print, reading } = await openBoard()
  print('!\n')
  await clock.advance(3.3)
  expect(reading('pulse-rate')).toMatchObject({ value: null, reason: 'Samples are missing.' })
})

it('does not bring back the rate from before an unplug', async () => {
  const { clock, unplug, reading } = await openBoard()
  await unplug(2)
  await clock.advance(0.5)
  expect(reading('pulse-rate')).toMatchObject({ value: null, reason: 'Counting beats…' })
  await clock.advance(9)
  expect(reading('pulse-rate').value).toBeGreaterThan(60)
})

it('dates an alarm to when its value was last seen, not to the end of the delay', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: 0 })
  later(() => void vi.useRealTimers())
  const { call, clock, keyOf, latest, unplug } = await openBoard()
  const limits = { low: null, high: 30, allowance: 'none', hysteresis: 0, delaySeconds: 2 } as const
  await call(addAlarm, { key: keyOf('Temperature'), limits })
  await clock.advance(3)
  const unplugged = unplug(3)
  vi.setSystemTime(2000)
  await unplugged
  expect(latest(alarmsStatus).alarms[0].missed).toMatchObject([
    { condition: 'high', ending: { atMs: 0, isRecovery: false } },
  ])
})
