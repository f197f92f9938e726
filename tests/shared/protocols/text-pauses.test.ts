import { describe, expect, it } from 'vitest'
import { decode } from '../../support/decode'

const RATE = 100

/** A line each 10 ms of [from, to), which holds its own time. */
const steady = (from, to, line = (time) => `a:${time.toFixed(2)}\n`) =>
  Array.from({ length: Math.round((to - from) * RATE) }, (_, at) => {
    const time = from + at / RATE
    return { bytes: line(time, at), time }
  })
const atOnce = (pieces, time) => ({ bytes: pieces.map(({ bytes }) => bytes).join(''), time })

function read(pieces, rate = RATE) {
  const result = decode('text', pieces, { rate })
  const stretches = result.session.channels.map(({ samples }) => samples.timeline.stretches.length)
  const worstError = (name) =>
    Math.max(...result.values[name].map((sent, at) => Math.abs(result.times[name][at] - sent)))
  return { ...result, stretches, worstError }
}

describe('lines at a stated rate', () => {
  it.each([2.5, 10, 600])('leave a gap of %d s where the board was silent for that long', (seconds) => {
    const { stretches, worstError } = read([...steady(0, 4), ...steady(4 + seconds, 8 + seconds)])
    expect(stretches).toEqual([2])
    expect(worstError('a')).toBeLessThan(0.011)
  })

  it('leave a gap while the board prints words, which stand where they came', () => {
    const words = [5, 7, 9, 11].map((time) => ({ bytes: 'No finger?\n', time }))
    const { stretches, worstError, events } = read([...steady(0, 4), ...words, ...steady(14, 16)])
    expect([stretches, worstError('a') < 0.011]).toEqual([[2], true])
    expect(events.slice(1).map(({ time }) => Math.round(time))).toEqual([7, 9, 11])
  })

  it('leave it in slower labels too, and keep a round whole that the pause cuts', () => {
    const line = (time, at) => `a:${time.toFixed(2)}\n${at % 10 ? '' : `slow:${time.toFixed(2)}\n`}`
    const both = (from, to) => steady(from, to, line).flatMap((one) => [one, { ...one, bytes: `b:${one.time}\n` }])
    const pieces = [...both(0, 4), ...both(10, 12)]
    const [late] = pieces.splice(799, 1)
    pieces[799].bytes = late.bytes + pieces[799].bytes
    const { stretches, worstError } = read(pieces)
    expect(stretches).toEqual([2, 2, 2])
    for (const name of ['a', 'b', 'slow']) expect(worstError(name), name).toBeLessThan(0.011)
  })

  it('leave none after a stall, whose backlog comes whole or in parts', () => {
    for (const parts of [[steady(4, 24)], [steady(4, 4.8), steady(4.8, 8)]]) {
      const end = parts.at(-1).at(-1).time + 0.01
      const { stretches, worstError } = read([
        ...steady(0, 4),
        ...parts.map((part) => atOnce(part, end)),
        ...steady(end, 30),
      ])
      expect([stretches, worstError('a') < 0.011]).toEqual([[1], true])
    }
  })

  it('leave none where a sketch prints a buffer every few seconds, wherever the port opened', () => {
    for (const missed of [0, 100, 390]) {
      const bursts = steady(0, 40).map(({ bytes }, at) => ({
        bytes,
        time: 4 * Math.floor(at / 400) + (at % 400) / 1000,
      }))
      expect(read(bursts.slice(missed)).stretches, String(missed)).toEqual([1])
    }
  })

  it('leave none between slow readings, nor where the stated rate is wrong', () => {
    const slow = Array.from({ length: 20 }, (_, at) => ({ bytes: `a:${at}\n`, time: 5 * at + (at % 3) / 2 }))
    expect([read(slow, 0.2).stretches, read(slow, 100).stretches]).toEqual([[1], [1]])
  })
})
