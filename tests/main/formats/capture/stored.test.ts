import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { fixturePath } from '../../../support/data'
import { decode, readAll } from '../../../support/decode'

const RECORDING = fixturePath('text-v1.mcap')

it('a recording of the first release keeps its channels, their names and their calibration', async () => {
  const { values, session, warnings } = await readAll(RECORDING)
  expect(Object.entries(values).map(([name, samples]) => [name, samples.length, ...samples.slice(0, 2)])).toEqual([
    ['millis', 20, 900, 920],
    ['n', 20, 0, 1],
    ['Pressure (mmHg)', 20, 100, 101],
  ])
  expect([session.channels[2].sampleRate, warnings]).toEqual([expect.closeTo(48.5147, 3), []])
})

it('and can be read by its own clock', async () => {
  const { values, session } = await readAll(RECORDING, { settings: { findClocks: true, wholeLabels: false } })
  expect([Object.keys(values), values.Pressure[1], session.channels[0].sampleRate]).toEqual([['Pressure'], 101, 50])
})

it('a channel has the id under which the first release remembered its setup', () => {
  const { session } = decode('text', ['Temp [C]: 24 X: 1 dps Y: 2\n'.repeat(3)])
  expect(session.channels.map(({ id, name }) => [id, name])).toEqual([
    ['s1/Temp [C]', 'Temp'],
    ['s1/X', 'X'],
    ['s1/dps Y', 'Y'],
  ])
})

it('settings of the first release read a time column as they did', () => {
  const settings = { rate: null, timeColumn: 't', timeUnit: 's' }
  const { session } = decode('text', [readFileSync(fixturePath('lines/json.log'))], settings)
  expect(session.channels.map(({ name, sampleRate }) => [name, sampleRate])).toEqual([['ir', 0.1]])
})
