import { copyFileSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { define, removal, summariseFormulas } from '@main/features/math/definitions'
import { importFile } from '@main/formats/import-file'
import { Session } from '@main/recording/session'
import { PageFile } from '@main/recording/store/page-file'
import { openReplay } from '@main/workbench/open-replay'
import { formulas, putFormula, removeFormula } from '@shared/api/math'
import { readings, startRecording, stopRecording } from '@shared/api/session'
import { later, tempFile, tempFolder } from '../../support/clean-up'
import { cliJson, runCli } from '../../support/cli'
import { openWorkbench } from '../../support/workbench'

const named = (session, name) => session.channels.find((channel) => channel.name === name)
const valuesOf = (session, name) => [...named(session, name).read(0, Infinity)]

function newSession(maxBytes = Infinity) {
  const session = new Session(PageFile.temporary(tmpdir(), maxBytes))
  later(() => session.close())
  function feed(name, rate, values, time = 0, sourceId = 's1') {
    const { samples } = session.declareChannel(sourceId, { name, unit: 'mV' })
    if (rate) samples.begin(time, rate)
    samples.append(Float64Array.from(values))
  }
  const put = (name, formula, id?) => session.apply(define(session, { id, name, unit: '', formula }).entry)
  const setUp = (channelId, setup) => session.apply({ kind: 'setup', time: 0, channelId, setup })
  function read(name) {
    while (session.formulas.step());
    return valuesOf(session, name)
  }
  return { session, feed, put, setUp, read }
}

describe('a computed channel', () => {
  it('pairs samples by time, waits for a late input, and is blank across its loss and its pause', () => {
    const { session, feed, put, read } = newSession()
    feed('fast', 2, Array(14).fill(0))
    feed('slow', 1, [10, 20], 0.5, 's2')
    put('sum', 'fast + slow')
    expect(read('sum')).toEqual([NaN, 10, 15, 20])
    feed('slow', null, [NaN, 40], 0, 's2')
    feed('slow', 1, [60, 70], 5, 's2')
    session.formulas.ended = true
    expect(read('sum')).toEqual([NaN, 10, 15, 20, NaN, NaN, NaN, 40, NaN, NaN, 60, 65, 70, NaN])
    expect(summariseFormulas(session)[0].warnings).toEqual([expect.stringContaining('slow is from another source')])
  })

  it('is blank only at the rate that its filter does not suit, also when computed afterwards', () => {
    const { session, feed, put, setUp, read } = newSession()
    feed('x', 500, [0, 0])
    feed('x', 250, [0, 0], 1)
    setUp('s1/=lp', { formula: 'lowpass(x, 200)' })
    expect(read('lp')).toEqual([0, 0, NaN, NaN])
    expect(session.formulas.warningsOf('s1/=lp')).toEqual([expect.stringContaining('lowpass is blank where')])
    expect(() => put('never', 'lowpass(x, 300)')).toThrow()
  })

  it('takes no derivative across a pause', () => {
    const { feed, put, read } = newSession()
    feed('x', 2, [1, 2])
    feed('x', 4, [50, 51], 9)
    put('slope', 'derivative(x)')
    expect(read('slope')).toEqual([NaN, 2, NaN, 4])
  })

  it('follows the scale and the name of its inputs, also through another formula', () => {
    const { session, feed, put, setUp, read } = newSession()
    feed('a', 1, [1, 2])
    feed('b', 1, [10, 10])
    put('d', 'B - a')
    put('twice', '2 * d')
    expect(read('twice')).toEqual([18, 16])
    setUp('s1/a', { name: 'b', gain: 2 })
    setUp('s1/b', { name: 'lead II' })
    expect(read('twice')).toEqual([16, 12])
    expect(summariseFormulas(session).map(({ formula }) => formula)).toEqual(['"lead II" - b', '2 * d'])
    expect(() => put('d', 'twice + 1', 's1/=d')).toThrow('circle: d → twice → d.')
    expect(() => removal(session, 's1/=d', 0)).toThrow('d is needed by twice')
    expect(() => put('b', 'd')).toThrow('There is a channel named "b" already')
    expect(() => put('e', 'd + c')).toThrow(
      'At character 5: there is no channel "c". There are: b, "lead II", d, twice.',
    )
  })

  it('waits for a channel that does not exist yet, and survives a stored circle', () => {
    const { session, feed, setUp, read } = newSession()
    setUp('s1/=y', { formula: 'x + 1' })
    setUp('s1/=p', { formula: '"=q"' })
    setUp('s1/=q', { formula: '"=p"' })
    session.formulas.update()
    expect(session.channels).toEqual([])
    feed('x', 1, [1])
    expect(read('y')).toEqual([2])
    expect(session.formulas.faults.get('s1/=q')).toBe('the formulas go in a circle: p → q → p.')
  })

  it('is blank where the live ring has dropped its input, and pushes no raw sample out', () => {
    const { session, feed, put } = newSession(1e6)
    feed('x', 1000, Array(300_000).fill(1))
    const { keptFrom } = session
    put('y', 'x + 1')
    while (session.formulas.step());
    const values = named(session, 'y').read(0, Infinity)
    expect([values.length, values[0], values.at(-1), session.keptFrom]).toEqual([300_000, NaN, 2, keptFrom])
    expect(keptFrom).toBeGreaterThan(100)
  })
})

describe('formulas in the workbench', () => {
  it('are live and measured, and a recording keeps them, as its notes keep later changes', async () => {
    const { bench, call, clock, latest, simulate } = openWorkbench()
    await simulate('ads1292r')
    await clock.advance(1)
    const ecg = bench.live.session.channels.find(({ role }) => role === 'ecg')
    const { id } = await call(putFormula, { name: 'inverted', role: 'ecg', formula: `-"${ecg.name}"` })
    const path = await call(startRecording)
    await clock.advance(10)
    await call(stopRecording)
    expect(valuesOf(bench.live.session, 'inverted')).toEqual(valuesOf(bench.live.session, ecg.name).map((x) => -x))
    const rateOf = (channelId) => latest(readings).find((one) => one.id.startsWith(`${channelId}:`) && !one.minor).value
    await expect.poll(() => Math.abs(rateOf(id) / rateOf(ecg.id) - 1)).toBeLessThan(0.02)

    await openReplay(bench, path)
    expect(latest(formulas)).toMatchObject([{ id, name: 'inverted', fault: null }])
    await call(removeFormula, { id })
    await call(putFormula, { name: 'size', formula: `abs("${ecg.name}")` })
    const reopened = await importFile(path)
    later(() => reopened.close())
    expect(named(reopened, 'inverted')).toBeUndefined()
    expect(valuesOf(reopened, 'size')).toEqual(valuesOf(reopened, ecg.name).map(Math.abs))
  })
})

describe('--math', () => {
  const table = () => tempFile('leads.csv', 'time_s,I [mV],II [mV]\n0,1,4\n0.01,2,2\n0.02,0.5,3\n')

  it('exports channels in whatever order they need each other', async () => {
    const out = join(tempFolder(), 'out.csv')
    const math = ['--math', 'per [1/mV] = 3 / "lead III"', '--math', 'lead III = II - I']
    const { code, stderr } = await runCli('export', table(), '--out', out, ...math)
    expect([code, stderr]).toEqual([0, `Wrote ${out}.\n`])
    const rows = readFileSync(out, 'utf8').trim().split(/\r?\n/)
    expect(rows.map((row) => row.split(',').slice(3).join())).toEqual([
      'lead III [mV],per [1/mV]',
      '3,1',
      '0,',
      '2.5,1.2',
    ])
  })

  it('points at a mistake', async () => {
    const { code, stderr } = await runCli('info', table(), '--math', 'x = II - V1')
    expect(code).toBe(1)
    expect(stderr).toContain('At character 6: there is no channel "V1". There are: I, II.\n  II - V1\n       ^')
  })

  it('counts the samples of the formulas in a stored recording and in its notes', async () => {
    const path = join(tempFolder(), 'math-v1.mcap')
    for (const ending of ['', '.notes.json']) copyFileSync(`tests/fixtures/math-v1.mcap${ending}`, path + ending)
    const { channels, lostSamples, warnings } = await cliJson('info', path)
    const { samples } = channels[0]
    expect([lostSamples, warnings]).toEqual([0, []])
    expect(channels.slice(-2)).toMatchObject([
      { name: 'doubled', unit: 'mV', formula: '2 * ch2', samples, lostSamples: 0 },
      { name: 'slope', unit: 'mV/s', formula: 'derivative(doubled)', samples, lostSamples: 1 },
    ])
  })
})
