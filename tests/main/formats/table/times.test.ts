import { describe, expect, it } from 'vitest'
import { lines, openText, range, wave } from '../support'

const timed = (name: string, count: number, time: (at: number) => string | number, options = {}) =>
  openText(`${name},ecg\n${lines(count, (at) => `${time(at)},${wave(at)}`)}`, options)
const START_MS = Date.UTC(2024, 2, 5, 23, 59, 59)
const iso = (ms: number) => new Date(START_MS + ms).toISOString()

describe('a time column', () => {
  it.each([
    ['seconds', 'time', (at) => at / 250],
    ['milliseconds, by its name', 'millis', (at) => 81_234 + 4 * at],
    ['microseconds, by its name', 'Time [µs]', (at) => 4000 * at],
    ['seconds since 1970', 'timestamp', (at) => (START_MS / 1000 + at / 250).toFixed(3)],
    ['milliseconds since 1970', 'timestamp', (at) => START_MS + 4 * at],
    ['nanoseconds since 1970', 'timestamp', (at) => `${START_MS + 4 * at}000000`],
    ['ISO dates', 'when', (at) => iso(4 * at)],
    ['times of day across midnight', 'clock', (at) => iso(4 * at).slice(11, 23)],
    ['minutes and seconds', "'Elapsed time'", (at) => `'0:0${(at / 250).toFixed(3)}'`],
  ])('in %s gives the rate, with no doubt', async (_, name, time) => {
    const { values, rate, times, warnings } = await timed(name, 600, time)
    expect({ values, rate, warnings }).toEqual({ values: { ecg: range(600, wave) }, rate: 250, warnings: [] })
    expect(times.ecg[0]).toBe(0)
  })

  const short = (at: number) => `${10 + Math.floor(at / 60)}:${String(at % 60).padStart(2, '0')}`
  it.each([
    ['Time (h)', (at) => at / 4, {}, 900, []],
    ['Time [hours]', (at) => at / 4, {}, 900, []],
    ['Time (days)', (at) => at, {}, 86_400, []],
    ['Time (hh:mm)', short, {}, 60, []],
    ['Date,Time', (at) => `2024-03-05,${short(at)}`, {}, 60, []],
    ['Time (mm:ss)', short, {}, 1, []],
    ['Time', short, {}, 1, [/read as minutes and seconds/]],
    ['Time', short, { format: { shortTimes: 'hh:mm' } }, 60, []],
    ['Timestamp', (at) => (45_356.5 + at / 1440).toFixed(8), {}, 60, [/spreadsheet's dates/]],
    ['Timestamp', (at) => (45_356.5 + at / 1000).toFixed(3), {}, 0.001, []],
  ])('headed %s has its own scale', async (name, time, options, step, warned) => {
    const { times, warnings } = await timed(name, 101, time, options)
    expect(times.ecg[100] / step).toBeCloseTo(100, 2)
    expect(warnings).toEqual(warned.map((pattern) => expect.stringMatching(pattern)))
  })

  it('is not evened out where each row is a logic analyzer’s edge', async () => {
    const edge = (at: number) => 0.1 + at * 5e-6 + Math.floor(at / 18) * 1e-3
    const rows = lines(180, (at) => `${edge(at).toFixed(9)},${at % 2},${Math.floor(at / 3) % 2}`)
    const { times, warnings } = await openText(`Time [s],Channel 0,Channel 1\n0.000000000,1,1\n${rows}`)
    expect(times['Channel 0']).toEqual([0, ...range(180, (at) => expect.closeTo(edge(at), 9))])
    expect(warnings[0]).toMatch(/Each row is a change of level/)
  })

  it('keeps its hours and minutes beside a row of totals', async () => {
    const { times } = await openText('Time (hh:mm),ecg\n10:00,1\n10:01,5\n10:02,2\n10:03,4\nTotal,12\n')
    expect(times.ecg[1]).toBeCloseTo(60, 6)
  })

  it("gives the start from a spreadsheet's dates", async () => {
    const { session } = await timed('Timestamp', 20, (at) => 45_356.5 + at / 1440)
    expect(session.startedAtMs).toBe(new Date(2024, 2, 5, 12).getTime())
  })

  it('gives the start where it has dates, in their zone or else the local one', async () => {
    const startOf = async (time) => (await timed('time', 9, time)).session.startedAtMs
    expect(await startOf((at) => START_MS + 4 * at)).toBe(START_MS)
    expect(await startOf((at) => `2024-03-06T01:59:59.${at}+02:00`)).toBe(START_MS)
    expect(await startOf((at) => `3/25/2024 1:02:0${at} PM`)).toBe(new Date(2024, 2, 25, 13, 2).getTime())
  })

  it.each([
    ['rounded to milliseconds', 360, (at) => (at / 360).toFixed(3)],
    ['rounded more coarsely than its step', 125, (at) => (at / 125).toFixed(2)],
    ['cut to whole seconds', 256, (at) => iso(300 + (at * 1000) / 256).slice(11, 19)],
    [
      'of lines that arrived in lumps',
      500,
      (at) => (Math.ceil(at / 8) * 0.016 + (Math.ceil(at / 8) % 3) / 1000).toFixed(3),
    ],
  ])('%s gives the even rate behind it', async (_, expected, time) => {
    expect((await timed('time_s', 3000, time)).rate).toBe(expected)
  })

  it('yields to a stated rate where it tells only when large lumps arrived', async () => {
    const rows = lines(3000, (at) => `${(Math.floor(at / 120) * 0.48 + (at % 120) * 1e-5).toFixed(5)},${wave(at)}`)
    expect(await openText(`%Sample Rate = 250 Hz\ntime,ecg\n${rows}`)).toMatchObject({ rate: 250, warnings: [] })
  })

  it('makes no gap of a first time that lost its first digits', async () => {
    const { times, warnings } = await timed('millis', 100, (at) => (at === 0 ? 30 : 91_230 + 4 * at))
    expect([times.ecg[1], warnings]).toEqual([0.004, [expect.stringMatching(/1 row/)]])
  })

  it('is found among the labels of a serial log', async () => {
    const { values, rate } = await openText(lines(100, (at) => `millis:${900 + 4 * at},ecg:${wave(at)}`))
    expect([values, rate]).toEqual([{ ecg: range(100, wave) }, 250])
  })

  it('keeps uneven times as they are, and says so', async () => {
    const time = (at: number) => at * 0.01 + 0.004 * Math.sin(at)
    const { times, warnings } = await timed('time_s', 100, time)
    expect(times.ecg).toEqual(range(100, (at) => expect.closeTo(time(at), 8)))
    expect(warnings).toEqual([expect.stringMatching(/uneven/)])
  })

  it('keeps later times right after missing rows and after a pause', async () => {
    const { times, rate, warnings } = await timed(
      't_ms',
      900,
      (at) => 10 * at + (at >= 300 ? 10 : 0) + (at >= 600 ? 5000 : 0),
    )
    expect([rate, times.ecg[300], times.ecg[600]]).toEqual([100, expect.closeTo(3.01, 9), expect.closeTo(11.01, 9)])
    expect(warnings).toEqual([expect.stringMatching(/2 gaps/)])
  })

  it('goes on after the board restarts, and repairs a broken time', async () => {
    const { values, rate, warnings } = await timed('millis', 400, (at) =>
      at === 50 ? 7 : at === 60 ? '' : 900 + 4 * (at % 200),
    )
    expect([rate, values.ecg]).toEqual([250, range(400, wave)])
    expect(warnings).toEqual([expect.stringMatching(/jumps back in 1 place/), expect.stringMatching(/2 rows/)])
  })

  it.each([
    ['has no unit', 'timer', (at) => 8 * at, 125, /no unit.*ms/],
    ['has no unit and large steps', 'time', (at) => 2000 * at, 500, /no unit.*us/],
    ['says ms but holds seconds', 'time [ms]', (at) => at / 40, 40, /heading.*says ms/],
    [
      'has dates that could be either way round',
      'date',
      (at) => `05/03/2024 10:00:${(10 + at / 10).toFixed(1)}`,
      10,
      /either way/,
    ],
  ])('that %s is read the likely way, with a warning', async (_, name, time, expected, warning) => {
    const { rate, warnings } = await timed(name, 100, time)
    expect([rate, warnings]).toEqual([expected, [expect.stringMatching(warning)]])
  })

  it('yields to the user’s unit, column and rate', async () => {
    const open = (options) => timed('timer', 50, (at) => 8 * at, options)
    expect(await open({ format: { timeUnit: 's' } })).toMatchObject({ rate: 0.125, warnings: [] })
    expect(await open({ rate: 40 })).toMatchObject({ rate: 40, warnings: [] })
    expect(Object.keys((await open({ format: { time: 'none' } })).values)).toEqual(['timer', 'ecg'])
  })

  it('is found with no names, in any position', async () => {
    const { values, rate, warnings } = await openText(lines(50, (at) => `${wave(at)} ${at / 200} ${wave(at + 1)}`))
    expect([rate, Object.keys(values), warnings[0]]).toEqual([200, ['ch1', 'ch2'], expect.stringMatching(/Column 2/)])
  })

  it('is a signal after all, if it only climbed in the first lines', async () => {
    const { values, rate } = await openText(lines(40_000, (at) => `${5 + (at % 9000)},${wave(at)}`))
    expect([rate, values.ch1[9001], values.ch2[1]]).toEqual([null, 6, wave(1)])
  })

  it('is not made up from a sample number, which is no channel either', async () => {
    expect(await timed('Sample', 20, (at) => at)).toMatchObject({ rate: null, values: { ecg: range(20, wave) } })
  })
})
