import { Session } from '@main/recording/session'
import { restoreSnapshot, takeSnapshot } from '@main/recording/snapshot'
import { PageFile } from '@main/recording/store/page-file'
import { buildOverview } from '@main/features/overview/columns'
import { nearestLandmark } from '@main/features/overview/landmarks'
import { Replay } from '@main/workbench/replay'
import { exportSession, openFile } from '@shared/api/files'
import { fetchOverview, findLandmark, Holds } from '@shared/api/overview'
import { listMarkers, putMarker, removeMarker, session as summary } from '@shared/api/session'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { later, tempFolder } from '../../support/clean-up'
import { sessionWith, syntheticEcg } from '../../support/signals'
import { openWorkbench } from '../../support/workbench'

const BOTH = ['marker', 'problem']
const columnsWith = ({ holds }, bit: number) => [...holds.keys()].filter((column) => holds[column] & bit)

function showing(session: Session) {
  const opened = openWorkbench()
  opened.bench.show(new Replay(session, 'test.csv', {}, opened.clock))
  return opened
}

describe('the overview', () => {
  it('has a one-sample spike, a lost sample, a pause, a marker and a problem, each in its place', async () => {
    const { session, writer } = sessionWith()
    writer.begin(0, 1000)
    writer.append(new Float64Array(50_000).fill(1).with(10_400, 9).with(20_400, NaN))
    writer.begin(60.5, 1000)
    writer.append(new Float64Array(39_501).fill(2))
    session.addMarker({ time: 30.5, label: 'tap' })
    session.addMarker({ time: 31.5, label: 'N', beat: true })
    session.sources.get('s1').problem({ time: 80.5, message: 'Bad sum.' })
    session.sources.get('s1').problem({ time: NaN, message: 'It has no time.' })
    const overview = await showing(session).call(fetchOverview, { channelId: 's1/ecg', columns: 100 })

    expect(overview).toMatchObject({ from: 0, to: 100, markers: 1, problems: 1 })
    expect([9, 10, 55, 99].map((column) => overview.envelope[2 * column + 1])).toEqual([1, 9, NaN, 2])
    expect(columnsWith(overview, Holds.gap)).toEqual([20, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60])
    expect([Holds.marker, Holds.beat, Holds.problem].map((bit) => columnsWith(overview, bit))).toEqual([
      [30],
      [31],
      [80],
    ])
  })

  it('draws the traffic where there is no channel', () => {
    const session = new Session()
    later(() => session.close())
    const source = session.addImport('bus')
    for (const time of [0.5, 2.2, 2.4, 3]) source.problem({ time, message: 'No answer.' })
    expect([...buildOverview(session, 0, undefined, 3).envelope]).toEqual([0, 1, 0, 0, 0, 3])
  })

  it('shows the gaps of a source that is not drawn', () => {
    const { session, writer, channel } = sessionWith()
    writer.begin(0, 10)
    writer.append(new Float64Array(101))
    const other = session.addImport('other').channel({ name: 'x', unit: '' })
    other.begin(0, 10)
    other.append(new Float64Array(101).with(45, NaN))
    expect(columnsWith(buildOverview(session, 0, channel, 10), Holds.gap)).toEqual([4])
  })

  it('reads the store about as often for a hundred times the samples and problems', () => {
    const [few, many] = [1, 100].map((scale) => {
      const { session, writer, channel } = sessionWith()
      writer.begin(0, 1000)
      writer.append(new Float64Array(20_000 * scale))
      for (let at = 0; at < 200 * scale; at++) session.sources.get('s1').problem({ time: at / 10, message: 'Bad.' })
      buildOverview(session, 0, channel, 1)
      const lookUps = vi.spyOn(session.events.problems.series[0].times, 'at')
      const rawReads = vi.spyOn(channel.samples.values, 'scan')
      expect(buildOverview(session, 0, channel, 50).problems).toBe(200 * scale)
      return lookUps.mock.calls.length + rawReads.mock.calls.length
    })
    expect(many).toBeLessThan(2 * few)
  })

  it('covers only what a live session still keeps', () => {
    const session = new Session(PageFile.temporary(tempFolder(), 2_000_000))
    later(() => session.close())
    const source = session.addImport('board')
    const writer = source.channel({ name: 'x', unit: '' })
    writer.begin(0, 1000)
    for (let second = 0; second < 1000; second++) {
      writer.append(new Float64Array(1000).fill(second))
      if (second % 100 === 50) source.problem({ time: second, message: `At ${second}.` })
    }
    const { keptFrom } = session
    const overview = buildOverview(session, keptFrom, session.channels[0], 20)
    expect(keptFrom).toBeGreaterThan(750)
    expect([overview.envelope[0], overview.problems, columnsWith(overview, Holds.gap)]).toEqual([
      Math.floor(keptFrom),
      2,
      [],
    ])
    const found = nearestLandmark(session, keptFrom, { time: 0, direction: 1, kinds: BOTH })
    expect(found).toMatchObject({ text: 'At 850.', number: 1, total: 2 })
  })
})

describe('jumping', () => {
  it('goes through markers and problems in order of time, whatever the clocks of the sources, also from the cache', async () => {
    const { session: decoded } = sessionWith()
    const [ahead, behind] = [decoded.sources.get('s1'), decoded.addImport('slow')]
    ahead.problem({ time: 7, message: 'Seven.' })
    behind.problem({ time: 2, message: 'Two.' })
    behind.problem({ time: 2, message: 'Two again.' })
    decoded.apply({ kind: 'link', time: 9, sourceId: 's1', state: 'lost', message: 'Unplugged.' })
    const session = new Session(decoded.pages)
    restoreSnapshot(session, takeSnapshot(decoded))
    const { call } = showing(session)
    const { id } = await call(putMarker, { time: 5, label: 'five' })
    const find = (time: number, direction: 1 | -1, kinds = BOTH) => call(findLandmark, { time, direction, kinds })

    expect(await find(0, 1)).toEqual({ kind: 'problem', time: 2, text: 'Two.', number: 1, total: 4, others: 1 })
    expect(await find(2, 1)).toEqual({ kind: 'marker', time: 5, text: 'five', number: 1, total: 1, others: 0 })
    expect(await find(2, 1, ['problem'])).toMatchObject({ text: 'Seven.', number: 3 })
    expect(await find(7, 1)).toMatchObject({ text: 'link lost: Unplugged.' })
    expect([await find(9, 1), await find(2, -1), (await find(7, -1))?.time]).toEqual([null, null, 5])
    await call(removeMarker, { id })
    expect((await find(7, -1))?.time).toBe(2)
  })

  it.each(['edf', 'bdf', 'hea', 'csv'])(
    "keeps the user's markers apart from the beats in a reopened .%s",
    async (extension) => {
      const { session, writer } = sessionWith()
      writer.begin(0, 250)
      writer.append(syntheticEcg(20, 250).values)
      session.apply({ kind: 'setup', time: 0, channelId: 's1/ecg', setup: { name: 'ecg of the second board' } })
      const { call, latest, folder } = showing(session)
      await call(putMarker, { time: 12, label: 'beat missed' })
      mkdirSync(join(folder, 'exports'), { recursive: true })
      const path = join(folder, 'exports', `out.${extension}`)
      await call(exportSession, { path, channelIds: ['s1/ecg'] })
      await call(openFile, { path })

      expect(latest(summary).beatLabels).toBe(extension === 'csv' ? 0 : 24)
      expect(await call(listMarkers, { offset: 0, count: 50, only: 'markers' })).toMatchObject([
        { label: 'beat missed' },
      ])
      expect(await call(findLandmark, { time: 0, direction: 1, kinds: BOTH })).toMatchObject({ time: 12, total: 1 })
      expect((await call(putMarker, { time: 1 })).label).toBe('Mark 2')
    },
  )
})
