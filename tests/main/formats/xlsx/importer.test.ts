import { expect, it } from 'vitest'
import { tempFile } from '../../../support/clean-up'
import { readAll } from '../../../support/decode'
import { workbookBytes } from '../../../support/workbook'
import { range, wave } from '../support'

const open = (sheets, format = {}) => readAll(tempFile('book.xlsx', workbookBytes(sheets)), { format })
const run = [['Bench 3'], [], [null, 'Time (s)', 'ecg [mV]'], ...range(9000, (at) => [null, at / 250, wave(at) / 8])]

it('a sheet is read as a table, wherever on it that stands', async () => {
  const { values, session, warnings } = await open({ Run: run })
  expect([values, warnings, session.format]).toEqual([{ ecg: range(9000, (at) => wave(at) / 8) }, [], 'xlsx'])
  expect(session.channels[0].summary()).toMatchObject({ unit: 'mV', sampleRate: 250 })
})

it('dates give the start and the rate, though the library cuts them to milliseconds', async () => {
  const rows = range(500, (at) => [{ days: 45356.5 + at / 100 / 86_400 }, wave(at)])
  const { session } = await open({ Run: [['when', 'a'], ...rows] })
  expect([session.channels[0].sampleRate, session.startedAtMs]).toEqual([100, new Date(2024, 2, 5, 12).getTime()])
})

it('says which of several sheets was read, and takes another', async () => {
  const sheets = { Run: run, Lines: [['time_s,b'], ['0,5'], ['1,9'], ['2,7']] }
  expect((await open(sheets)).warnings).toEqual([
    expect.stringMatching(/"Run" was read, and not "Lines".*sheet=NAME.*--layout/),
  ])
  expect(await open(sheets, { sheet: 2 })).toMatchObject({ values: { b: [5, 9, 7] }, warnings: [] })
})
