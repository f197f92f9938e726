import { expect, it } from 'vitest'
import { Session } from '@main/recording/session'
import { later } from '../../support/clean-up'
import { toBytes } from '../../support/decode'

it('withdraws a decoder’s warnings when its settings change, and parts the old values from the new', () => {
  const session = new Session()
  later(() => session.close())
  let time = 0
  const run = (sourceId: string, settings = {}) => {
    session.apply({ kind: 'source', time, sourceId, device: 'text', label: 'a', simulated: false, settings, link: {} })
    for (let line = 0; line < 20; line++)
      session.apply({
        kind: 'bytes',
        time: (time += 0.01),
        sourceId,
        direction: 'rx',
        port: '',
        bytes: toBytes('p: 107,400\n'),
      })
    return session.warnings.join()
  }
  session.warn('The session’s own.')
  expect(run('s1')).toMatch(/comma/)
  expect(run('s1')).toMatch(/comma/)
  run('s2')
  expect(run('s2', { commas: 'thousands' })).toMatch(/comma/)
  expect(run('s1', { commas: 'thousands' })).toBe('The session’s own.')
  const stretches = [...session.channels[0].blocks()].map(({ values }) => values[0])
  expect(stretches).toEqual([107, 107, 107_400])
})
