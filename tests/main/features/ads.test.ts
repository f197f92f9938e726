import { describe, expect, it } from 'vitest'
import { commandChip, writeRegisters } from '@shared/api/ads1292r'
import { notices } from '@shared/api/jobs'
import { readings, session, startRecording, stopRecording } from '@shared/api/session'
import { checkConnection, configureSimulator, configureSource, injectFault } from '@shared/api/sources'
import { bridgeState } from '@shared/protocols/ads1292r/decoder'
import { parseHex, toHex } from '@shared/util/bytes'
import { openWorkbench } from '../../support/workbench'
import { contents, readAll } from '../../support/decode'

const TEST_SIGNAL = '7303b3101565000000' + '02030c'

async function onBridge(settings = {}, controls = {}) {
  const opened = openWorkbench()
  const { clock, call, latest, simulate } = opened
  const sourceId = await simulate('ads1292r', settings, controls)
  await clock.advance(0.2)
  const during = async (answer: Promise<unknown>) => (await Promise.all([answer, clock.advance(0.1)]))[0]
  const chip = () => latest(session)?.sources[0].state[bridgeState.name]
  const write = (values: string) => during(call(writeRegisters, { sourceId, values: [...parseHex(values)] }))
  return { ...opened, sourceId, during, chip, write }
}

describe('the simulated bridge', () => {
  it('is set up for its part and streams', async () => {
    const { chip, latest } = await onBridge({ rate: 250 }, { part: 'ADS1291' })
    expect(chip()).toMatchObject({ streaming: true, registers: [...parseHex('52 01 e0 10 40 81 20 00 00 02 07 0c')] })
    expect(latest(session)?.channels).toMatchObject([{ name: 'ch1', role: 'ecg', sampleRate: 250 }])
    expect(latest(notices)).toEqual([])
  })

  it('takes a write, scales by it, and replays the same from a recording begun in mid-stream', async () => {
    const { bench, clock, call, write } = await onBridge()
    const path = await call(startRecording)
    await clock.advance(0.2)
    expect(toHex(await write(TEST_SIGNAL))).toBe(TEST_SIGNAL)
    await clock.advance(0.2)
    await call(stopRecording)
    const live = contents(bench.live.session).values
    for (const channel of [live.ch1, live.ch2]) expect(Math.abs(channel.at(-1))).toBeCloseTo(1.68, 1)
    const replayed = await readAll(path)
    expect(replayed.problems).toEqual([])
    expect(replayed.values.ch2.length).toBeGreaterThan(350)
    expect(replayed.values.ch2).toEqual(live.ch2.slice(-replayed.values.ch2.length))
  })

  it('gets the written registers again after an unplug', async () => {
    const { clock, call, sourceId, write, chip } = await onBridge()
    await write(TEST_SIGNAL)
    await call(injectFault, { sourceId, fault: 'unplug' })
    await clock.advance(1)
    expect([chip().streaming, toHex(chip().registers)]).toEqual([true, TEST_SIGNAL])
  })

  it('is set up again when the board restarts behind an open port', async () => {
    const { clock, call, sourceId, chip } = await onBridge()
    await call(configureSimulator, { sourceId, controls: { part: 'ADS1292' } })
    await clock.advance(1.2)
    expect([chip().streaming, chip().registers[0]]).toEqual([true, 0x53])
  })

  it('is asked again when its answer is damaged', async () => {
    const { clock, call, sourceId, latest } = await onBridge({ streaming: false })
    await call(injectFault, { sourceId, fault: 'corrupt-byte' })
    const [read] = await Promise.all([call(commandChip, { sourceId, name: 'read' }), clock.advance(0.5)])
    expect([read[0], latest(session)?.sources[0].problems]).toEqual([0x73, 1])
  })

  it('refuses a reserved rate, and a calibration that is not allowed', async () => {
    const { write, during, call, sourceId } = await onBridge()
    await expect(write(TEST_SIGNAL.replace('7303', '7307'))).rejects.toThrow(/code 7/)
    await expect(during(call(commandChip, { sourceId, name: 'calibrate' }))).rejects.toThrow(/refused/)
  })

  it('shows a lead that is off as lost contact, and no contact once stopped', async () => {
    const { latest, during, call, sourceId } = await onBridge({}, { electrodeOff: true })
    const contact = () => latest(readings).find(({ quantity }) => quantity === 'contact')
    expect(contact()?.text).toBe('Lost')
    await during(call(configureSource, { sourceId, settings: { streaming: false } }))
    expect(contact()).toMatchObject({ value: null, reason: 'No samples' })
  })

  it('warns of a rate beyond the link, and shows the loss', async () => {
    const { call, latest } = await onBridge({ rate: 8000 })
    const link = { kind: 'serial', options: { baudRate: 115200 } }
    expect(await call(checkConnection, { device: 'ads1292r', settings: { rate: 500 }, link })).toEqual([])
    expect(await call(checkConnection, { device: 'ads1292r', settings: { rate: 1000 }, link })).toEqual([
      expect.stringMatching(/115200 baud carries 677/),
    ])
    const [{ samples, lostSamples }] = latest(session)?.channels ?? []
    expect(lostSamples / samples).toBeCloseTo(0.5, 1)
  })
})

describe('the simulated ProtoCentral board', () => {
  it.each(['current', 'openview', '2020', '2016'])('is read as the variant %s', async (variant) => {
    const { clock, simulate, latest } = openWorkbench()
    await simulate('protocentral', variant === 'openview' ? { variant } : {}, { variant })
    await clock.advance(1)
    expect(latest(session)?.sources[0]).toMatchObject({
      problems: 0,
      state: { 'protocentral.board': { variant, heartRate: variant === '2016' ? null : 72 } },
    })
    expect(latest(session)?.channels[0].samples).toBeGreaterThan(120)
  })
})
