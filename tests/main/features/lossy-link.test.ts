import { readings } from '@shared/api/session'
import { configureSimulator } from '@shared/api/sources'
import { expect, it } from 'vitest'
import { openWorkbench } from '../../support/workbench'

it('blanks the rates of a WiER that loses half its packets, and shows them again up close', async () => {
  const { call, clock, latest, simulate } = openWorkbench()
  const sourceId = await simulate('wier', {}, { distance: 25 })
  const heartRate = () => latest(readings).find(({ quantity }) => quantity === 'heart-rate')
  await clock.advance(8)
  for (let second = 0; second < 12; second++) {
    await clock.advance(1)
    expect(heartRate()).toMatchObject({ value: null, reason: 'Samples are missing.' })
  }
  await call(configureSimulator, { sourceId, controls: { distance: 2 } })
  await clock.advance(12)
  expect(Math.abs(heartRate().value - 72)).toBeLessThan(3)
})
