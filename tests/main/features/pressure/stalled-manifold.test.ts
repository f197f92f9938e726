import { expect, it, vi } from 'vitest'
import serial from '@main/links/serial/link-kind'
import { manifoldStatus, startManifold } from '@shared/api/pressure/manifold'
import { connectSource } from '@shared/api/sources'
import { outcomeOf } from '@shared/reports/pressure/summary'
import { Random } from '@shared/util/random'
import { countsAt } from '../../../support/manifold'
import { openWorkbench } from '../../../support/workbench'

const STEP = 0.04
const GAUGE_LAG = 0.6
const PORTS = ['a', 'b', 'gauge']

/** Two boards and a gauge, each silent in its spans of seconds. The pressure leaps at the very chime. */
async function pumpAtEachChime(stalls: Record<string, number[][]>) {
  const { call, clock } = openWorkbench()
  const senders = []
  vi.spyOn(serial, 'open').mockImplementation(async (_, { data }) => {
    senders.push(data)
    return { write: async () => {}, close: async () => {} }
  })
  for (const path of PORTS) await call(connectSource, { device: 'text', link: { kind: 'serial', options: { path } } })
  const [random, pressures, pumpedAt] = [new Random(1), [0, 151, 298], [-Infinity]]
  const pressure = (ago = 0) => pressures[pumpedAt.findLastIndex((time) => time <= clock.now() - ago)]
  async function play(rows: number) {
    for (let row = 0; row < rows; row++) {
      await clock.advance(STEP)
      const isGaugeDue = Math.round(clock.now() / STEP) % 12 === 0
      PORTS.forEach((name, at) => {
        if (stalls[name]?.some(([from, to]) => clock.now() > from && clock.now() < to)) return
        if (name !== 'gauge') senders[at](Buffer.from(`${name}:${countsAt(pressure(), { bow: at }, random)}\n`))
        else if (isGaugeDue) senders[at](Buffer.from(`gauge:${pressure(GAUGE_LAG).toFixed(1)}\n`))
      })
    }
  }
  await play(80)
  const sensors = ['s1/a', 's2/b'].map((channelId) => ({ channelId, serial: channelId }))
  await call(startManifold, { reference: { channelId: 's3/gauge', unit: 'mmHg' }, sensors })
  for (;;) {
    await play(6)
    const status = await call(manifoldStatus)
    if (status.points.length === pressures.length || clock.now() > 40) return status
    if (status.points.length === pumpedAt.length) pumpedAt.push(clock.now())
  }
}

// prettier-ignore
const STALLS = [[4.3, 4.7], [8.1, 8.7], [9.6, 10], [10.7, 11.4], [18.1, 19.3]]

it.each([
  ['stalls that make a prompt gauge look damped', { a: STALLS, b: STALLS, gauge: STALLS }],
  ['a board that falls silent during a hold', { b: [[7, 8.8]] }],
])('loses no point to a pump stroke right at the chime, with %s', async (_, stalls) => {
  const { sensors, warnings } = await pumpAtEachChime(stalls)
  expect(sensors.map((sensor) => [outcomeOf(sensor).verdict, sensor.record?.points.length])).toEqual([
    ['Pass', 3],
    ['Pass', 3],
  ])
  expect(warnings).toEqual([])
})
