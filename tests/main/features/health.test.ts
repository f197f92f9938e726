import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { gattControls } from '@main/devices/gatt/controls'
import { HealthSensor } from '@main/devices/gatt/health-sensor'
import { LiveBenchValues } from '@main/features/live-values/live-bench-values'
import { systemClock } from '@main/system/clock'
import { openFile } from '@shared/api/files'
import { controlReplay, readings, startRecording } from '@shared/api/session'
import { configureSimulator, connectSource, sendBytes } from '@shared/api/sources'
import { Random } from '@shared/util/random'
import { openRadio, useBuiltBleProcess } from '../../support/ble/radio'
import { contents, readAll } from '../../support/decode'
import { describeWith } from '../../support/suites'
import { openWorkbench } from '../../support/workbench'

async function play(sensor: string, controls = {}) {
  const opened = openWorkbench()
  const sourceId = await opened.simulate('gatt', {}, { sensor, ...controls })
  const reading = (name: string) => opened.latest(readings).find(({ id }) => id === `${sourceId}:${name}`)
  const set = (controls) => opened.call(configureSimulator, { sourceId, controls })
  const silence = (uuid: string) =>
    opened.call(sendBytes, { sourceId, port: `${uuid}/subscribe`, bytes: Uint8Array.of(0) })
  return { ...opened, reading, set, silence }
}

it.each([
  ['strap', {}, { heart_rate: 72, contact: 1, battery: 87 }],
  ['oximeter', {}, { spo2: 97, pulse: 72, spot_spo2: 97, spot_pulse: 72 }],
  ['pressure', {}, { systolic: 120, diastolic: 80, mean: 93, cuff_pulse: 72, cuff: 0 }],
  ['pressure', { otherUnits: true }, { systolic: 16, diastolic: 10.7 }],
  ['thermometer', { otherUnits: true }, { temperature: 98.24, probe_temperature: expect.closeTo(98.24, 0) }],
])('reads out a simulated %s %j, which breaks no rule, and replays it', async (sensor, controls, wanted) => {
  const { bench, clock, call, reading } = await play(sensor, controls)
  const path = await call(startRecording)
  await clock.advance(10)
  expect(Object.fromEntries(Object.keys(wanted).map((name) => [name, reading(name)?.value]))).toEqual(wanted)
  await bench.live.stop()
  const live = contents(bench.live.session)
  expect(live.events.filter(({ severity }) => severity)).toEqual([])
  expect((await readAll(path)).values).toEqual(live.values)
})

it('blanks a strap without contact or gone silent, and names it beside a board', async () => {
  const { clock, reading, set, silence, simulate } = await play('strap')
  await set({ contactLost: true })
  await clock.advance(2)
  expect([reading('heart_rate').reason, reading('contact').text]).toEqual(['No contact', 'Lost'])
  await set({ contactLost: false })
  await clock.advance(2)
  await silence('2a37')
  await clock.advance(6)
  expect(reading('heart_rate')).toMatchObject({ value: null, reason: 'Over 5 s old' })
  expect(reading('battery').value).toBe(87)
  await simulate('stm32-ecg')
  expect(reading('heart_rate').label).toBe('Heart rate (Chest strap)')
})

it('drops the readouts of services that the peripheral comes back without', async () => {
  const { clock, reading, set } = await play('pressure')
  await clock.advance(10)
  await set({ sensor: 'thermometer' })
  await clock.advance(12)
  expect([reading('systolic'), reading('temperature').value]).toEqual([undefined, 36.8])
})

it('gives alarms and logs a one-off measurement, but never in another unit', async () => {
  const { bench, clock, set } = await play('thermometer')
  await clock.advance(10)
  const { key } = new LiveBenchValues(bench).list().find(({ key }) => key.name === 'temperature')
  expect(new LiveBenchValues(bench).find(key, '°C').reading.value).toBe(36.8)
  await set({ otherUnits: true })
  await clock.advance(15)
  expect(new LiveBenchValues(bench).find(key, '°C').reason).toBe('its unit has changed to °F')
})

it('holds a one-off measurement for ten minutes, or longer once the sensor has shown a slower rhythm', async () => {
  const { folder, call, latest } = openWorkbench()
  const path = join(folder, 'thermometer.log')
  writeFileSync(path, [0, 1800, 3600, 9900].map((time, at) => `${time}s 2a1c 00 7${at}0e00fe\n`).join(''))
  await call(openFile, { path })
  const shown = []
  for (const position of [599, 601, 1801, 8999, 9001]) {
    await call(controlReplay, { position })
    shown.push(latest(readings)[0].value)
  }
  expect(shown).toEqual([36.96, null, 36.97, 36.98, null])
})

describeWith(['socat'], 'a health sensor through the real noble', () => {
  it('brings notifications and indications', async () => {
    const sensor = new HealthSensor('oximeter', new Random(1), () => gattControls.parse({ spo2: 93 }))
    useBuiltBleProcess((await openRadio(sensor)).env)
    const { bench, call } = openWorkbench(undefined, systemClock)
    await call(connectSource, { device: 'gatt', settings: {}, link: { kind: 'ble', options: { target: sensor.name } } })
    const values = () => contents(bench.live.session).values
    await expect.poll(() => values().battery).toEqual([87])
    sensor.advance(15)
    await expect.poll(() => [values().spo2?.[0], values().spot_spo2?.[0]]).toEqual([93, 93])
    expect(contents(bench.live.session).events.filter(({ severity }) => severity)).toEqual([])
  })
})
