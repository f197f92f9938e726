import { expect, it } from 'vitest'
import { fitSummary } from '../../src/renderer/panels/traffic/fit-summary'

const VALUE = 'connection=1, characteristic=0x001b, att_opcode=handle_value_notification, offset=0, value=83ff51ff'

it('keeps the handle and the value of a notification in a narrow column, and all of it in a wide one', () => {
  expect(fitSummary(VALUE, 50)).toBe('characteristic=0x001b … value=83ff51ff')
  expect(fitSummary(VALUE, 70)).toBe('connection=1, characteristic=0x001b … value=83ff51ff')
  expect(fitSummary(VALUE, 100)).toBe(VALUE)
})

it('leaves alone what has no payload, or nothing to leave out', () => {
  for (const summary of ['connection=1, result=success after 2 ms', 'handle=0x0020, value=00112233445566778899'])
    expect(fitSummary(summary, 20)).toBe(summary)
})
