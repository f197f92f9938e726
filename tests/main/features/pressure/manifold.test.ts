import { cpSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { verify } from '@shared/analysis/pressure/calibration/verification'
import { openFile } from '@shared/api/files'
import { askGauge, commands, sendToBoard } from '@shared/api/pressure/commands'
import * as wizard from '@shared/api/pressure/gauge'
import * as api from '@shared/api/pressure/manifold'
import { procedures, removeProcedure, saveProcedure } from '@shared/api/pressure/procedures'
import {
  applyCalibration,
  applyLastUsed,
  describeCalibration,
  lastUsedCalibrations,
  listCalibrations,
} from '@shared/api/pressure/records'
import { readings, session, startRecording, stopRecording } from '@shared/api/session'
import { connectSource, disconnectSource, injectFault } from '@shared/api/sources'
import { boardFinding } from '@shared/reports/pressure/board-command'
import { outcomeOf } from '@shared/reports/pressure/summary'
import { tempFolder } from '../../../support/clean-up'
import { openPty } from '../../../support/pty'
import { openRig } from '../../../support/rig'
import { describeWith } from '../../../support/suites'
import { openWorkbench } from '../../../support/workbench'

const NAMES = ['pressure', 'sensor2', 'sensor3', 'sensor4']
const TEMPLATE = { text: 'CAL {channel} {gain} {offset}' }
const SHORT = { name: 'Short', pressures: [0, 150, 300], directions: 'both' as const }

async function openManifold(controls = {}) {
  const rig = await openRig({ sensors: 4, lastSensor: 'bowed', gauge: 'streams', ...controls })
  const sensors = NAMES.map((name, at) => ({ channelId: `s1/${name}`, serial: `S-${at + 1}` }))
  const status = () => rig.call(api.manifoldStatus)
  return {
    ...rig,
    sensors,
    status,
    start: (plan = {}) =>
      rig.call(api.startManifold, { reference: { channelId: 's1/gauge (mmHg)' }, sensors, ...plan }),
    async pump(pressures: number[]) {
      for (const pressure of pressures) await rig.set({ pressure }, 6.5)
      return status()
    },
  }
}
const verdictsOf = ({ sensors }) => sensors.map((sensor) => outcomeOf(sensor).verdict)
const referencesOf = ({ points }) => points.map(({ reference }) => Math.round(reference))

describe('a hands-free run', () => {
  it('calibrates four sensors, and its recording gives the same', async () => {
    const rig = await openManifold()
    const path = await rig.call(startRecording)
    await rig.start()
    const live = await rig.pump([0, 150, 300, 150])
    expect([referencesOf(live), verdictsOf(live)]).toEqual([
      [0, 150, 300, 150],
      ['Pass', 'Pass', 'Pass', 'Fail'],
    ])
    expect(live).toMatchObject({ advice: { tone: 'good' }, warnings: [], lag: expect.closeTo(1.2, 0) })
    expect(live.sensors[0].record.gain * 2060).toBeCloseTo(1, 3)
    await expect(rig.start()).rejects.toThrow(/Save or cancel it first/)
    await rig.call(api.changeManifold, { details: { number: 'C-7' } })
    await rig.call(api.saveManifold)
    await expect(rig.call(api.saveManifold)).rejects.toThrow(/saved already/)
    const stored = await rig.call(listCalibrations, { quantity: 'pressure' })
    expect(stored.map(({ details, simulated }) => [details.number, simulated])).toEqual(
      [1, 2, 3, 4].map((at) => [`C-7-${at}`, true]),
    )
    expect(rig.latest(readings).map(({ value }) => Math.round(value / 4))).toEqual([38, 37, 37, 39])

    await rig.call(stopRecording)
    await rig.call(openFile, { path })
    await rig.start()
    const replayed = await rig.status()
    expect([referencesOf(replayed), verdictsOf(replayed)]).toEqual([referencesOf(live), verdictsOf(live)])
    replayed.sensors.forEach(({ record }, at) => expect(record.gain / stored[at].gain).toBeCloseTo(1, 3))
  })

  it('needs 300 mmHg by default, and saves the points that were shown', async () => {
    const rig = await openManifold({ sensors: 2 })
    await rig.start({ sensors: rig.sensors.slice(0, 1) })
    const shown = await rig.pump([0, 100, 200])
    expect(outcomeOf(shown.sensors[0]).reason).toMatch(/Not verified.*no point at 300 mmHg/)
    await rig.call(api.changeManifold, { saving: true, details: { customer: 'A' } })
    expect(await rig.pump([300])).toMatchObject({ saving: true, points: shown.points, details: { customer: 'A' } })
    await rig.call(api.saveManifold)
    expect((await rig.call(listCalibrations, { quantity: 'pressure' }))[0].points).toEqual(
      shown.sensors[0].record.points,
    )
  })

  it.each(['dead', 'noisy'])('is not held up by a %s sensor', async (lastSensor) => {
    const rig = await openManifold({ lastSensor })
    await rig.start()
    expect(verdictsOf(await rig.pump([0, 150, 300]))).toEqual(['Pass', 'Pass', 'Pass', 'No result'])
    await rig.call(api.saveManifold)
    expect(await rig.call(listCalibrations, { quantity: 'pressure' })).toHaveLength(3)
  })

  it('says when the gauge is frozen or silent, and keeps its points through an unplug and a new connection', async () => {
    const rig = await openManifold()
    await rig.start()
    await rig.pump([0, 300, 200])
    await rig.set({ gauge: 'frozen' }, 0)
    expect((await rig.pump([100])).advice.text).toMatch(/frozen/)
    await rig.set({ gauge: 'none' }, 4)
    expect(await rig.status()).toMatchObject({ pressure: null, advice: { text: expect.stringMatching(/no readings/) } })
    await rig.set({ gauge: 'streams' }, 0)
    await rig.call(injectFault, { sourceId: 's1', fault: 'unplug' })
    await rig.clock.advance(10)
    await rig.call(disconnectSource, { sourceId: 's1' })
    const sourceId = await rig.simulate(
      'cuff',
      {},
      { sensors: 4, lastSensor: 'bowed', gauge: 'streams', pressure: 150 },
    )
    await rig.clock.advance(8)
    const status = await rig.status()
    expect(referencesOf(status)).toEqual([0, 300, 100, 150])
    expect(verdictsOf(status)).toEqual(['Pass', 'Pass', 'Pass', 'Fail'])
    expect(status.warnings.join()).toMatch(/connected again.*The point at 200 mmHg \(\d+ s\) was taken back/)
    expect(status.sensors[1].channelId).toBe(`${sourceId}/sensor2`)
  })

  it('asks a gauge at an interval, and does not take a removed point again', async () => {
    const rig = await openManifold({ gauge: 'asked' })
    await expect(rig.start()).rejects.toThrow(/no channel/)
    await rig.call(askGauge, { sourceId: 's1', query: { text: 'P?', seconds: 1 } })
    await rig.clock.advance(4)
    await rig.start()
    const { points } = await rig.pump([0, 0, 300, 300])
    await rig.call(api.removeManifoldPoint, { key: points[1].key })
    const status = await rig.pump([300])
    expect([referencesOf(status), status.advice.text]).toEqual([[0], expect.stringMatching(/removed/)])
    await rig.call(disconnectSource, { sourceId: 's1' })
    expect(rig.latest(commands)).toMatchObject({ asking: null, query: { text: 'P?' } })
  })

  it('takes typed pressures for several sensors', async () => {
    const rig = await openManifold({ gauge: 'none' })
    await rig.start({ reference: null })
    const confirm = (reference: number) => rig.call(api.confirmManifoldPoint, { reference })
    await rig.pump([0])
    await confirm(0)
    await expect(confirm(0)).rejects.toThrow(/new samples/)
    await rig.pump([0])
    await expect(confirm(300)).rejects.toThrow(/No sensor is steady at a new pressure/)
    await rig.set({ pressure: 300 }, 1)
    await expect(confirm(300)).rejects.toThrow(/No sensor is steady/)
    await rig.pump([300]).then(() => confirm(300))
    await rig.pump([150])
    expect((await confirm(20)).doubt).toMatch(/sensors show 15\d mmHg, not 20/)
    await confirm(150)
    const status = await rig.status()
    expect([referencesOf(status), verdictsOf(status)]).toEqual([
      [0, 300, 150],
      ['Pass', 'Pass', 'Pass', 'Fail'],
    ])
  })

  it('refuses a serial number twice, and a reference that is computed from a sensor', async () => {
    const rig = await openManifold()
    await expect(rig.start({ sensors: rig.sensors.map((one) => ({ ...one, serial: 'A' })) })).rejects.toThrow(
      /Two sensors/,
    )
    rig.bench.annotate({
      kind: 'setup',
      time: 0,
      channelId: 's1/=p',
      setup: { formula: 'sensor2 / 2000', unit: 'mmHg' },
    })
    await expect(rig.start({ reference: { channelId: 's1/=p' } })).rejects.toThrow(/computed one from the other/)
  })
})

describe('a procedure', () => {
  it('gives no pass until each step and its leak test are done', async () => {
    const rig = await openManifold()
    const leak = { leakFrom: 250, leakSettling: 2, leakSeconds: 10, leakLimit: 6 }
    await rig.call(saveProcedure, { procedure: { ...SHORT, errorLimit: 6, leak } })
    await rig.start({ procedure: 'Short' })
    const half = await rig.pump([0, 146, 300])
    expect(half.advice.text).toBe('Point taken. Next: 150 mmHg coming down.')
    expect(outcomeOf(half.sensors[0]).reason).toMatch(/Not verified.*no point at 150 mmHg coming down, 0 mmHg/)
    expect((await rig.pump([150, 0])).advice.text).toMatch(/Leak test: hold 250 mmHg/)
    await rig.set({ mode: 'sealed', pressure: 250, leak: 12 }, 17)
    const leaking = await rig.status()
    expect([verdictsOf(leaking)[0], leaking.sensors[0].record.leak.rate]).toEqual(['Fail', expect.closeTo(12, 0)])
    expect(leaking).toMatchObject({
      complete: false,
      advice: { tone: 'danger', text: expect.stringMatching(/leak test failed/) },
    })
    await rig.set({ pressure: 270, leak: 2 }, 17)
    expect(verdictsOf(await rig.status())).toEqual(['Pass', 'Pass', 'Pass', 'Pass'])
  })

  it('leads the typed wizard', async () => {
    const rig = await openRig()
    await rig.call(saveProcedure, { procedure: { ...SHORT, pressures: [0, 120, 240], errorLimit: 2 } })
    await rig.call(wizard.startRun, { ...rig.on, sensor: 'S-1', procedure: 'Short' })
    const suggested = []
    for (let step = 0; step < 5; step++) {
      suggested.push((await rig.status()).run.reference)
      await rig.take(suggested[step])
    }
    const record = await rig.call(wizard.saveRun, rig.on)
    expect([suggested, record.limit, verify(record).pass]).toEqual([[0, 240, 120, 0, 120], 2, true])
  })

  it('is kept by name, and version 1 of each stored file opens', async () => {
    const folder = tempFolder()
    cpSync('tests/fixtures/pressure/manifold-v1', folder, { recursive: true })
    const first = openWorkbench(folder)
    expect(first.latest(procedures)).toEqual([
      {
        ...SHORT,
        name: 'Incoming',
        errorLimit: 2,
        leak: { leakFrom: 250, leakLimit: 4, leakSettling: 5, leakSeconds: 30 },
      },
    ])
    expect(first.latest(commands)).toMatchObject({
      query: { text: 'P?', ending: 'CR', seconds: 1 },
      template: TEMPLATE,
    })
    const [{ record }] = await first.call(lastUsedCalibrations, {
      link: { kind: 'serial', options: { path: '/dev/rig' } },
    })
    expect([record.revision.number, record.sent.length, verify(record).pass]).toEqual([2, 1, null])
    await expect(first.call(saveProcedure, { procedure: { ...SHORT, name: 'Incoming' } })).rejects.toThrow(/already/)
    await expect(first.call(saveProcedure, { procedure: { ...SHORT, pressures: [0, 5] } })).rejects.toThrow(
      /10 mmHg above/,
    )
    await first.call(saveProcedure, { procedure: SHORT })
    await first.call(removeProcedure, { name: 'Incoming' })
    await first.close()
    expect(openWorkbench(folder).latest(procedures)).toMatchObject([SHORT])
  })
})

describe('coefficients for the board', () => {
  it('are recorded, are not applied twice, and are shown to have taken or not', async () => {
    const rig = await openManifold()
    const path = await rig.call(startRecording)
    await rig.start()
    await rig.pump([0, 150, 300])
    await rig.call(api.saveManifold)
    await expect(rig.start({ purpose: 'board' })).rejects.toThrow(/No calibration of S-1 was sent/)
    const [first, second] = (await rig.status()).sensors.map(({ channelId, record }) => ({ channelId, id: record.id }))
    await expect(rig.call(sendToBoard, { ...first, template: { text: 'CAL {gain:.4f} {offset}' } })).rejects.toThrow(
      /rounds the gain to 0.0005/,
    )
    const sendTo = (channelId: string) => rig.call(sendToBoard, { id: first.id, channelId, template: TEMPLATE })
    await expect(sendTo(second.channelId)).rejects.toThrow(/calibration of S-2 in force/)
    await expect(sendTo('s1/gauge (mmHg)')).rejects.toThrow(/That is the gauge/)
    await sendTo(first.channelId)
    await rig.call(sendToBoard, { ...second, template: { text: 'SET {gain} {offset}' } })
    expect((await rig.status()).sensors[0].record).toMatchObject({
      revision: { number: 2 },
      sent: [{ command: expect.stringMatching(/^CAL pressure 0\.000485\d+ -11\.6\d+$/) }],
    })
    await rig.clock.advance(1)
    expect(rig.latest(readings)[0]).toMatchObject({ value: null, reason: 'Not calibrated' })

    await rig.start({ purpose: 'board', sensors: rig.sensors.slice(0, 2) })
    const status = await rig.pump([300, 150, 0])
    expect(status.sensors.map(({ record }) => [verify(record).pass, boardFinding(record).took])).toEqual([
      [true, true],
      [false, false],
    ])
    await rig.call(api.saveManifold)
    await rig.set({ pressure: 200 })
    expect(
      rig
        .latest(readings)
        .slice(0, 2)
        .map(({ value }) => value && Math.round(value)),
    ).toEqual([201, null])

    await rig.call(stopRecording)
    await rig.call(openFile, { path })
    for (const purpose of ['calibrate', 'board']) {
      await rig.start({ purpose, sensors: rig.sensors.slice(0, 1) })
      const replayed = await rig.status()
      expect([verdictsOf(replayed), replayed.warnings]).toEqual([['Pass'], [expect.stringMatching(/Only the holds/)]])
      const { setup } = rig.bench.view.session.channel(first.channelId)
      await rig.call(api.saveManifold)
      expect(rig.bench.view.session.channel(first.channelId).setup).toEqual(setup)
    }
    await expect(rig.call(applyCalibration, first)).rejects.toThrow(/no one calibration fits/)
  })

  it('can be verified with typed pressures', async () => {
    const rig = await openRig()
    const { id } = await rig.calibrate()
    await rig.call(sendToBoard, { id, ...rig.on, template: { text: 'nonsense {gain} {offset}' } })
    await rig.call(wizard.startRun, { ...rig.on, sensor: 'S-1', inBoard: true })
    await expect(rig.take(0)).rejects.toThrow(/did not take/)
    await rig.call(sendToBoard, { id, ...rig.on, template: TEMPLATE })
    for (const pressure of [0, 150, 300]) await rig.take(pressure)
    const record = await rig.call(wizard.saveRun, rig.on)
    expect([verify(record).pass, boardFinding(record).took]).toEqual([true, true])
  })
})

it('counts a revision for each change to a certificate', async () => {
  const rig = await openRig()
  const { id, details } = await rig.calibrate()
  for (const customer of [undefined, 'A', 'A', 'B'])
    await rig.call(describeCalibration, { id, details: { ...details, customer } })
  expect((await rig.call(listCalibrations, { quantity: 'pressure' }))[0].revision.number).toBe(3)
})

describeWith(['socat'], 'a gauge on a port of its own', () => {
  it('is named with its port, and says when it was switched to another unit', async () => {
    const rig = await openRig()
    const pty = await openPty()
    const link = { kind: 'serial', options: { path: pty.path } }
    const sourceId = await rig.call(connectSource, { device: 'text', settings: { rate: 2 }, link })
    async function print(unit: string) {
      await pty.write(`\npressure:0.00 ${unit}`.repeat(40) + '\n')
      const channel = () => rig.latest(session).channels.find((one) => one.sourceId === sourceId && one.unit === unit)
      await expect.poll(() => rig.clock.advance(0.5).then(channel)).toBeDefined()
      return channel()
    }
    const reference = { channelId: (await print('kPa')).id }
    await rig.call(api.startManifold, { reference, sensors: [{ ...rig.on, serial: 'S-1' }] })
    await print('mbar')
    const { advice, sensors } = await rig.call(api.manifoldStatus)
    expect(advice.text).toBe('The gauge now reads in mbar. Switch it back to kPa to go on.')
    expect(sensors[0].channel).toMatch(/^pressure on ./)
  })
})

describeWith(['socat'], 'the calibration last used on a board', () => {
  it('is offered, and applied only when asked for', async () => {
    const rig = await openRig()
    const { id } = await rig.calibrate()
    const pty = await openPty()
    const link = { kind: 'serial', options: { path: pty.path } }
    async function connect() {
      const sourceId = await rig.call(connectSource, { device: 'cuff', settings: { rate: 100 }, link })
      const channel = () => rig.latest(session).channels.find((one) => one.sourceId === sourceId)
      await pty.write('\npressure:24000'.repeat(40))
      await expect.poll(channel).toBeDefined()
      return { sourceId, channel }
    }
    const offered = async () => (await rig.call(lastUsedCalibrations, { link })).map(({ record }) => record.id)
    const before = await connect()
    await rig.call(applyCalibration, { channelId: before.channel().id, id })
    await expect(rig.call(sendToBoard, { id, channelId: before.channel().id, template: TEMPLATE })).rejects.toThrow(
      /simulator/,
    )
    await rig.call(disconnectSource, { sourceId: before.sourceId })
    const { sourceId, channel } = await connect()
    expect([channel().unit, await offered()]).toEqual(['', [id]])
    await rig.call(applyLastUsed, { sourceId })
    expect(channel().unit).toBe('mmHg')
    await rig.call(applyCalibration, { channelId: channel().id, id: null })
    await expect.poll(offered).toEqual([])
  })
})
