import { expect, it, vi } from 'vitest'
import { chime } from '../../src/renderer/panels/pressure/manifold/point-sound'
import { soundBlocked, soundMissed, wake } from '../../src/renderer/state/sound'
import { later } from '../support/clean-up'

it('reports a chime that the browser blocks, and does not play it late', () => {
  const audio = { state: 'suspended', currentTime: 0, resume: vi.fn(), onstatechange: () => {} }
  const node = { start: vi.fn(), stop: vi.fn(), connect: () => node, gain: null }
  node.gain = { setValueAtTime: () => ({ linearRampToValueAtTime: vi.fn() }) }
  const maker = (made: object) => new Proxy(Object, { construct: () => made })
  later(() => void vi.unstubAllGlobals())
  vi.stubGlobal('navigator', { userActivation: { hasBeenActive: false } })
  vi.stubGlobal('AudioContext', maker(audio))
  vi.stubGlobal('OscillatorNode', maker(node))
  vi.stubGlobal('GainNode', maker(node))
  const outcome = () => [soundBlocked.value, soundMissed.value, node.start.mock.calls.length]

  chime('point')
  expect(outcome()).toEqual([true, true, 0])
  wake()
  audio.state = 'running'
  audio.onstatechange()
  chime('point')
  expect(outcome()).toEqual([false, false, 2])
})
