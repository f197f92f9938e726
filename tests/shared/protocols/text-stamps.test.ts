import { describe, expect, it } from 'vitest'
import { decode } from '../../support/decode'
import { clock, printed, signals } from '../../support/lines'

const log = (text: string, settings = {}) => decode('text', [{ bytes: text, time: NaN }], settings)
const ticked = (count: number, tick: (at: number) => number) =>
  log(printed(count, (at, value) => `I (${tick(at)}) ecg: ${value}`))
const inMs = (times: number[]) => times.map((time) => Math.round(1000 * time))
const worstError = (times: number[], period: number) =>
  Math.max(...times.map((time, at) => Math.abs(time - times[0] - at * period)))

describe('stamps', () => {
  it('that are uneven are kept as they are', () => {
    const ticks = [0, 7, 20, 26, 41, 50, 90, 97]
    expect(inMs(ticked(8, (at) => 300 + ticks[at]).times.ecg)).toEqual(ticks)
  })

  it.each([
    ['a tick of 10 ms at 250 Hz', 250, (at) => `I (${10 * Math.floor((303 + 4 * at) / 10)}) ecg: 5`, 0.004],
    ['whole seconds at 20 Hz', 20, (at) => `${clock(1000 * Math.floor((at + 13) / 20)).slice(0, 8)} ecg=5`, 1e-6],
    ['a monitor’s lumps at 250 Hz', 250, (at) => `${clock(33 * Math.floor((4 * at) / 33))} -> ecg:5`, 0.012],
  ])('from %s are spread evenly', (_, rate, line, tolerance) => {
    const { times, session } = log(printed(1000, line))
    expect(session.channels[0].sampleRate / rate).toBeCloseTo(1, 2)
    expect(worstError(times.ecg, 1 / rate)).toBeLessThan(tolerance)
  })

  it('show a pause, and go on after a restart', () => {
    const { times, session, warnings } = ticked(30, (at) => (at < 10 ? 900 : at < 20 ? 5900 : 0) + 10 * at)
    expect(inMs([times.ecg[9], times.ecg[10], times.ecg[21]])).toEqual([90, 5100, 5200])
    expect(session.channels[0].samples.timeline.stretches).toHaveLength(3)
    expect([session.channels[0].sampleRate, warnings]).toEqual([100, [expect.stringMatching(/jumps back/)]])
  })

  it('do not slip where one has lost a digit', () => {
    expect(inMs(ticked(30, (at) => (at === 20 ? 1320 : 13_000 + 10 * at)).times.ecg).at(-1)).toBe(290)
  })

  it.each([
    [() => 0, /stands still/],
    [(at) => 500 * (at % 3), /keeps jumping back/],
  ])('that are no clock’s give no rate to rely on: %#', (tick, fault) => {
    const { session, values } = ticked(40, tick)
    expect([values.ecg, session.channels[0].samples.timeFault]).toEqual([signals(40), expect.stringMatching(fault)])
  })

  it('that stand still yield to the arrival, on a port', () => {
    const lines = signals(500).map((value, at) => ({ bytes: `I (0) ecg: ${value}\n`, time: at / 100 }))
    const { times, warnings } = decode('text', lines)
    expect(worstError(times.ecg, 0.01)).toBeLessThan(0.01)
    expect(warnings).toEqual([expect.stringMatching(/arrival is used/)])
  })

  it('place words and problems among the samples', () => {
    const text = printed(30, (at) => (at === 25 ? 'oops' : `I (${10 * at}) ecg: 5${at === 12 ? ' lead off' : ''}`))
    expect(inMs(log(text).events.map(({ time }) => time))).toEqual([120, 240])
  })

  it('time each label by its own lines', () => {
    const { times } = log(printed(30, (at) => `I (${10 * at}) ecg: 5${at % 10 ? '' : `\nI (${10 * at + 4}) temp: 36`}`))
    expect(inMs(times.temp)).toEqual([4, 104, 204])
  })

  it('in Teleplot’s batches may come in turns', () => {
    const batch = (name, at, step) =>
      `>${name}:${signals(1000 / step)
        .map((value, point) => `${1000 * at + step * point}:${value}`)
        .join(';')}`
    const { session, warnings } = log(printed(5, (at) => `${batch('ecg', at, 10)}\n${batch('resp', at, 40)}`))
    expect(session.channels.map(({ length, sampleRate, firstTime }) => [length, sampleRate, firstTime])).toEqual([
      [500, 100, 0],
      [125, 25, 0],
    ])
    expect(warnings).toEqual([])
  })

  it('on some lines leave the others to their arrival', () => {
    const line = (at) => `${at % 7}\n${at % 50 ? '' : `I (${7000 + 10 * at}) bat: v=3.7\n`}`
    const { times } = decode(
      'text',
      signals(300).map((_, at) => ({ bytes: line(at), time: 2 + at / 100 })),
    )
    expect(worstError(times.ch1, 0.01)).toBeLessThan(1e-6)
    expect(inMs(times.v)).toEqual([2000, 2500, 3000, 3500, 4000, 4500])
  })
})

describe('a time with no unit', () => {
  it('takes the one that fits the pace of the lines, on a port', () => {
    const lines = signals(20).map((value, at) => ({ bytes: `t:${1000 * at} ir:${value}\n`, time: at }))
    const { session, warnings } = decode('text', lines)
    expect([session.channels.map(({ name, sampleRate }) => [name, sampleRate]), warnings]).toEqual([[['ir', 1]], []])
  })

  it('is a signal if it rises far more slowly than that', () => {
    const lines = signals(20).map((value, at) => ({
      bytes: `t:${(24 + at / 10).toFixed(1)} h:${value}\n`,
      time: 2 * at,
    }))
    expect(Object.keys(decode('text', lines).values)).toEqual(['t', 'h'])
  })

  it('is in ms where the settings name its column', () => {
    expect(log('0,5\n4,6\n8,7\n', { timeColumn: 'ch1' }).session.channels[0].sampleRate).toBe(250)
  })
})

it('a setting finds a column by its label with or without the unit', () => {
  const text = printed(9, (at, value) => `Time (s): ${at / 2}, Cuff (mmHg): ${value}, other: 1`)
  for (const timeColumn of ['Time', 'Time (s)'])
    expect(log(text, { timeColumn, timeUnit: 's' }).session.channels[0].sampleRate).toBe(2)
  const { session } = decode('cuff', [text], { column: 'Cuff (mmHg)' })
  expect(session.channels.find(({ role }) => role === 'pressure')).toMatchObject({ unit: 'mmHg', length: 9 })
})
