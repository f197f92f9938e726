import { expect, it } from 'vitest'
import { session } from '@shared/api/session'
import { checkConnection, configureSource } from '@shared/api/sources'
import { startRun } from '@shared/api/stm32-ecg'
import { openWorkbench } from '../../support/workbench'

it('counts a run down, waits, and starts the next at the new rate', async () => {
  const { clock, call, latest, simulate } = openWorkbench()
  const sourceId = await simulate('stm32-ecg', { rate: 20, continuous: false })
  const status = () => latest(session).sources[0].link.driver
  await clock.advance(20.5)
  expect(status()).toEqual({ phase: 'running', run: 1, secondsLeft: 40 })
  await expect(call(startRun, { sourceId })).rejects.toThrow(/no stop command/)
  await call(configureSource, { sourceId, settings: { rate: 40 } })
  await clock.advance(42)
  expect(status().phase).toBe('ended')
  expect(latest(session).channels[0]).toMatchObject({
    sampleRate: 20,
    samples: expect.closeTo(1200, -1),
    lostSamples: 0,
  })
  await call(startRun, { sourceId })
  await clock.advance(2)
  expect(latest(session).channels[0].sampleRate).toBe(40)
})

it('starts again by itself when told to, with the pause as a gap', async () => {
  const { bench, clock, latest, simulate } = openWorkbench()
  await simulate('stm32-ecg', { continuous: true })
  await clock.advance(63)
  expect(latest(session).sources[0]).toMatchObject({ problems: 0, link: { driver: { run: 2 } } })
  expect(bench.live.session.channels[0].samples.timeline.pausedSeconds).toBeCloseTo(0.6, 0)
})

it('warns of a rate beyond the link before starting, and then measures the shortfall', async () => {
  const { clock, call, latest, simulate } = openWorkbench()
  const warnings = (baudRate) =>
    call(checkConnection, {
      device: 'stm32-ecg',
      settings: { rate: 500 },
      link: { kind: 'serial', options: { baudRate } },
    })
  expect([await warnings(9600), await warnings(38400)]).toEqual([[expect.stringMatching(/38400 baud/)], []])
  await simulate('stm32-ecg', { rate: 500 })
  await clock.advance(5)
  expect(latest(session).channels[0]).toMatchObject({
    sampleRate: 500,
    measuredRate: expect.closeTo(167, -1),
    timeFault: expect.stringMatching(/time base is wrong/),
  })
})
