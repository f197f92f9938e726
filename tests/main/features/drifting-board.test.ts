import { expect, it } from 'vitest'
import { join } from 'node:path'
import { buildOverview } from '@main/features/overview/columns'
import { importFile } from '@main/formats/import-file'
import { Session } from '@main/recording/session'
import { Job } from '@main/system/job'
import { acknowledgeAlarm, addAlarm, alarmsStatus } from '@shared/api/alarms'
import { liveValues } from '@shared/api/live-values'
import { putFormula, removeFormula } from '@shared/api/math'
import { Holds } from '@shared/api/overview'
import { putMarker, startRecording, stopRecording } from '@shared/api/session'
import { readingText } from '@shared/model/reading'
import { later } from '../../support/clean-up'
import { openWorkbench } from '../../support/workbench'

/** A text board that sends 100 lines a second, whatever rate is stated. `b` counts its seconds. */
async function openBoard(rate: number) {
  const opened = openWorkbench()
  const { bench, clock, call, latest, simulate } = opened
  const { live } = bench
  const sourceId = await simulate('text', { rate })
  const submit = live.submit.bind(live)
  live.submit = (entry) => entry.kind === 'bytes' || submit(entry)
  let count = 0
  const line = () => `a:${Math.sin((Math.PI * count) / 50)},b:${count++ / 100}\n`
  return {
    ...opened,
    live,
    async send(seconds: number) {
      for (let step = 0; step < seconds * 20; step++) {
        await clock.advance(0.05)
        const bytes = Buffer.from(Array.from({ length: 5 }, line).join(''))
        submit({ kind: 'bytes', sourceId, time: live.now(), direction: 'rx', port: '', bytes })
      }
    },
    /** The computer is busy for so long, and then reads what has piled up, in pieces. */
    async stall(seconds: number) {
      await clock.advance(seconds)
      for (let piece = 0; piece < seconds * 100; piece++)
        submit({ kind: 'bytes', sourceId, time: live.now(), direction: 'rx', port: '', bytes: Buffer.from(line()) })
    },
    async replug(seconds: number) {
      live.source(sourceId).setState('lost', '')
      await clock.advance(seconds)
      live.source(sourceId).setState('open', '')
      await clock.advance(0.3)
    },
    watch(label: string, low: number | null, high: number | null) {
      const { key } = latest(liveValues).find(({ reading }) => reading.label === label)
      return call(addAlarm, { key, limits: { low, high, allowance: 'none', hysteresis: 0, delaySeconds: 0 } })
    },
    compute: (name: string, formula: string) => call(putFormula, { name, formula, unit: '' }),
  }
}

const eventsOf = ({ events }) => Array.from({ length: events.length }, (_, row) => events.at(row))
const timeOf = (session, name: string) => eventsOf(session).findLast((event) => event.name === name).time

async function read(path: string) {
  const session = await importFile(path, {}, { job: new Job() })
  later(() => session.close())
  return session
}

function valueAtAlarm(session) {
  const b = session.channels.find(({ name }) => name === 'b')
  const index = b.nearestIndex(eventsOf(session).find(({ name }) => name === 'alarm raised').time)
  return b.read(index, index + 1)[0]
}

it.each([90, 110])('puts alarms and a lost link on their samples at a stated rate of %d', async (rate) => {
  const { live, call, send, watch, replug, folder } = await openBoard(rate)
  await send(10)
  const path = await call(startRecording)
  await watch('Level of b', null, 20)
  await send(15)
  await replug(5)
  await send(1)
  await call(stopRecording)
  const span = join(folder, 'span.mcap')
  await live.history.save(span, 1950 / rate, 2150 / rate, new Job())

  // The mean of a second lags by half of one.
  const [replayed, cut] = [await read(path), await read(span)]
  for (const session of [live.session, replayed, cut]) expect(Math.abs(valueAtAlarm(session) - 20.6)).toBeLessThan(0.3)
  for (const session of [live.session, replayed]) {
    const [channel] = session.channels
    const { index } = channel.samples.timeline.stretches.at(-1)
    expect(timeOf(session, 'link lost')).toBeCloseTo(channel.timeAt(index - 1), 1)
    expect(Math.abs(timeOf(session, 'link open') - channel.timeAt(index))).toBeLessThan(0.5)
  }
  expect(Math.abs(live.history.arrivalOf(2100 / rate) - 21)).toBeLessThan(0.6)
})

it('keeps a level lost until a whole second has come after a replug, and an unseen alarm in view', async () => {
  const { live, call, latest, send, watch, compute, replug } = await openBoard(100)
  await send(1)
  await compute('sm', 'average(a, 0.2)')
  await send(2)
  await watch('Level of sm', -0.05, 0.05)
  const id = await watch('Level of b', null, 1)
  await send(1)
  await replug(1)
  await send(3)
  const ofAverage = eventsOf(live.session).filter(({ fields }) => fields?.label === 'Level of sm')
  expect(ofAverage.map(({ fields }) => `${fields.condition} ${fields.state}`)).toEqual(['lost raised', 'lost cleared'])

  const status = () => latest(alarmsStatus).alarms[1]
  expect(status()).toMatchObject({ episode: { condition: 'high' }, missed: [{ condition: 'lost', active: false }] })
  await call(acknowledgeAlarm, { id, condition: 'lost' })
  expect(status()).toMatchObject({ episode: { acknowledged: false }, missed: [] })
  await replug(1)
  expect(status()).toMatchObject({ episode: { condition: 'lost' }, missed: [{ condition: 'high', active: false }] })
  expect(readingText({ value: -1e-17, decimals: 3, unit: 'V' })).toBe('0.000 V')
})

it('shades the blanks of a computed channel only where it is drawn, and alarms on one sample above 0', async () => {
  const { live, latest, send, compute, watch } = await openBoard(100)
  await send(3)
  await compute('sm', 'average(a, 1)')
  await compute('glitch', 'abs(b - 5) < 0.005')
  await send(1)
  const hasGap = (name: string) => {
    const drawn = live.session.channels.find((channel) => channel.name === name)
    return buildOverview(live.session, 0, drawn, 50).holds.some((bits) => bits & Holds.gap)
  }
  expect([hasGap('a'), hasGap('sm')]).toEqual([false, true])
  await watch('Level of glitch', null, 0)
  expect(latest(alarmsStatus).alarms[0].episode).toBeNull()
  await send(3)
  expect(latest(alarmsStatus).alarms[0].episode).toMatchObject({ condition: 'high', active: false })
})

it('keeps a marker on its sample when the first bytes of a recording come late', async () => {
  const { live, call, send, stall } = await openBoard(100)
  await send(3)
  const path = await call(startRecording)
  await stall(0.8)
  await send(2)
  await call(putMarker)
  await send(2)
  await call(stopRecording)
  for (const session of [live.session, await read(path)]) {
    const b = session.channels.find(({ name }) => name === 'b')
    const index = b.nearestIndex(session.sortedMarkers()[0].time)
    expect(b.read(index, index + 1)[0]).toBeCloseTo(5.79, 1)
  }
})

it('puts skipped bytes where they came among the samples of a board that runs fast', () => {
  const session = new Session()
  later(() => session.close())
  const fields = [{ const: 'aa 55' }, { name: 'x', type: 'u8' }, { check: 'sum8' }]
  const description = { format: 'vitalbench-board', version: 1, title: 'Fast', frameRate: 100, framing: 'sync', fields }
  const source = { sourceId: 's1', device: 'board', label: '', simulated: false, settings: { description }, link: {} }
  session.apply({ kind: 'source', time: 0, ...source })
  const frames = Array.from({ length: 11 }, () => [0xaa, 0x55, 1, 0]).flat()
  for (let lump = 0; lump < 200; lump++) {
    const bytes = Uint8Array.from(lump === 150 ? [...frames, 1, 2, 3] : frames)
    session.apply({ kind: 'bytes', sourceId: 's1', time: lump / 10, direction: 'rx', port: '', bytes })
  }
  const skip = eventsOf(session).find(({ summary }) => summary.startsWith('3 bytes skipped'))
  expect(Math.abs(skip.time - session.channels[0].timeAt(151 * 11))).toBeLessThan(0.15)
})

it('follows a renamed channel with its alarm, tells how it went, and names the cause when the channel goes', async () => {
  const { call, latest, send, watch } = await openBoard(100)
  await send(1)
  const { id } = await call(putFormula, { name: 'hill', unit: 'V', formula: '10 - abs(b - 5)' })
  await send(1)
  await watch('Level of hill', null, 9)
  await send(3)
  await call(putFormula, { id, name: 'vout', unit: 'V', formula: '10 - abs(b - 5)' })
  await send(3)
  const status = () => latest(alarmsStatus).alarms[0]
  expect(status()).toMatchObject({
    rule: { label: 'Level of vout' },
    episode: { message: expect.stringMatching(/^Level of vout high/), ending: { isRecovery: true } },
  })
  expect(parseFloat(status().episode.worst)).toBeCloseTo(9.75, 1)
  await call(removeFormula, { id })
  expect(status().episode.message).toBe('Level of vout: signal lost (no data)')
})

it('gives no noise for what is only rounding', async () => {
  const { live, send, compute } = await openBoard(100)
  await send(1)
  await compute('slope', 'derivative(b)')
  await send(5)
  const slope = live.session.channels.find(({ name }) => name === 'slope')
  expect(slope.statistics(10, 500)).toMatchObject({ mean: expect.closeTo(1, 9), deviation: 0 })
})
