import { expect, it, vi } from 'vitest'
import { allDevices, deviceById } from '@main/devices/registry'
import { startRecording } from '@shared/api/session'
import { injectFault } from '@shared/api/sources'
import { openWorkbench } from '../../support/workbench'
import { later } from '../../support/clean-up'
import { contents, decode, readAll } from '../../support/decode'

const START = 2.345
const WITHOUT_SIGNALS = ['eeprom', 'gatt', 'hl168y']
// These count from where the decoder started: bytes, commands, and the cells of a slot seen so far.
const SINCE_THE_START = ['offset', 'exchange', 'slotMask']
// A recording begun in mid-stream opens with an event that live came earlier: the start command, or the last rates.
const RESTATED = { 'stm32-ecg': ['start'], protocentral: ['rates'] }

const comparable = (event) => ({
  name: event.name,
  type: event.type,
  summary: event.summary,
  direction: event.direction,
  severity: event.severity,
  bytes: event.bytes && [...event.bytes].join(),
  fields: Object.entries(event.fields ?? {}).filter(([key]) => !SINCE_THE_START.includes(key)),
})

it.each(allDevices.map(({ id }) => id))(
  '%s replays the values and events seen live, from mid-stream and through faults',
  async (device) => {
    const { bench, clock, call, simulate } = openWorkbench()
    const sourceId = await simulate(device)
    await clock.advance(START)
    const { session } = bench.live
    const before = session.channels.map(({ length }) => length)
    const eventsBefore = session.events.length
    const path = await call(startRecording)
    for (const fault of ['corrupt-byte', 'drop-byte', 'unplug'] as const) {
      await clock.advance(1.5)
      await call(injectFault, { sourceId, fault })
    }
    await clock.advance(3)
    await bench.live.stop()
    session.finish()

    const live = contents(session)
    const replay = await readAll(path)
    expect(replay.values).toEqual(
      Object.fromEntries(session.channels.map(({ name }, at) => [name, live.values[name].slice(before[at])])),
    )
    const lengths = Object.values(replay.values).map(({ length }) => length)
    // The battery level is read again when the link is back.
    if (device === 'gatt') expect(replay.values).toEqual({ battery: [87] })
    else if (WITHOUT_SIGNALS.includes(device)) expect(lengths).toEqual([])
    else expect(lengths[0]).toBeGreaterThan(600)

    const restated = RESTATED[device] ?? []
    const [seen, replayed] = [live.events.slice(eventsBefore), replay.events.slice(restated.length)].map((events) =>
      // Each decoder reports this once, so live it came before the recording.
      events.filter(({ fields }) => fields?.code !== 'early-command'),
    )
    expect(replay.events.slice(0, restated.length).map(({ type }) => type)).toEqual(restated)
    expect(replayed.map(comparable)).toEqual(seen.map(comparable))
    // A link event moves onto the samples' axis once that is 50 ms from the clock, which one of the two may just be.
    const slack = (type: string) => (type === 'link' ? 0.1 : 0.02)
    expect(replayed.filter(({ time, type }, at) => !(Math.abs(START + time - seen[at].time) < slack(type)))).toEqual([])
    expect(replayed.map(({ name }) => name)).toContain('link lost')
    if (WITHOUT_SIGNALS.includes(device))
      expect(replayed.filter(({ type }) => type !== 'link' && type !== 'problem')).not.toEqual([])
    expect(replay.problems.join()).not.toMatch(/decoder failed/)
  },
)

it('reports a decoder that throws in the words that this test and the fuzz tests look for', () => {
  const fail = () => {
    throw new Error('Broken.')
  }
  const spy = vi.spyOn(deviceById('text'), 'createDecoder').mockReturnValue({ push: fail, finish() {} })
  later(() => spy.mockRestore())
  expect(decode('text', ['1\n']).problems).toEqual(['The decoder failed: Broken.'])
})
