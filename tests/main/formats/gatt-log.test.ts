import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { exportFile } from '@main/formats/export-file'
import { readGattLine } from '@main/formats/gatt-log/log-line'
import { Job } from '@main/system/job'
import { tempFolder } from '../../support/clean-up'
import { cliJson } from '../../support/cli'
import { readAll } from '../../support/decode'
import { expectReadOrRefused } from '../../support/fuzz'

function saved(text: string | Uint8Array) {
  const path = join(tempFolder(), 'values.log')
  writeFileSync(path, text)
  return path
}

it.each([
  ['2a37 06 48', undefined],
  ['0x2A37: 0x06, 0x48  # resting', undefined],
  ['00002A37-0000-1000-8000-00805F9B34FB (0x) 06-48', undefined],
  ['{00002a3700001000800000805f9b34fb}\t06:48 // resting', undefined],
  ['"2a37";"0648"', undefined],
  ['\x1b[32m２a37 06 48\x1b[0m', undefined],
  ['1.5,2a37,0648', 1.5],
  ['1,5;2a37;0648', 1.5],
  ['1000 2a37 0648', 1000],
  ['[1500 ms] 2a37 06–48', 1500],
  ['0:00:02.250 -> 2a37 06 48', 2250],
  ['2026-01-31T00:01:00Z 2a37 06 48', 60_000],
])('reads the line %s', (line, time) => {
  const { uuid, bytes, stamp } = readGattLine(line)
  expect([uuid, [...bytes], stamp?.value]).toEqual(['2a37', [6, 0x48], time])
})

it('knows a log unasked, takes its times across midnight, and names its bad lines', async () => {
  const lines = ['time,uuid,hex', '23:59:59 2a19 50', '00:00:01 2a19 4g', '2a19 4f', '00:00:02.5 2a19 4e', '06 48']
  const { session, values, times, problems } = await readAll(saved(lines.join('\r\n')))
  expect([session.format, values.battery, times.battery]).toEqual(['gatt-log', [80, 79, 78], [0, 0, 3.5]])
  expect(problems).toEqual([expect.stringMatching(/^Line 3: "4g"/), 'Line 6: Expected a UUID such as 2a37, got "06".'])
  await expect(readAll(saved('hello'), { device: 'gatt' })).rejects.toThrow(/no GATT value.*Line 1/)
})

it('does not take a spreadsheet’s error for a comment', () => {
  expect(() => readGattLine('#N/A,2a37,0648')).toThrow('got "#N/A"')
})

it('warns that whole numbers were read as seconds, unless a heading gives their unit', async () => {
  const log = '1000 2a19 50\n3000 2a19 4f\n'
  expect((await readAll(saved(log))).warnings).toEqual([expect.stringContaining('read as seconds')])
  expect(await readAll(saved(`time_ms uuid hex\n${log}`))).toMatchObject({ warnings: [], times: { battery: [0, 2] } })
})

it('gives values, findings and variability on the command line, from a log without times', async () => {
  const path = saved('2a37 16 3c 0004 0003\n2a37 04 00\n2a37 16 3c 0005 0004\n2a19 c8\n')
  const [events, hrv] = await Promise.all([
    cliJson('decode', path, '--device', 'gatt'),
    cliJson('analyze', 'hrv', path),
  ])
  expect(events[0].values).toEqual({ heartRate: 60, contact: true, rrIntervals: [1000, 750] })
  expect(events.at(-1)).toMatchObject({
    type: 'finding',
    characteristic: '2a19',
    expected: '0 to 100 %',
    actual: '200 %',
  })
  // No difference is taken across the lost contact, which would be one of 500 ms.
  expect(hrv).toMatchObject({ channel: 'rr', rmssd: 250 })
})

it('exports the signals to EDF without the values that have no rate', async () => {
  const path = saved('0s 2a19 50\n1s 2a37 00 3c\n2s 2a37 00 3d\n2s 2a1c 00 700e00fe\n3s 2a37 00 3e\n')
  const { session } = await readAll(path)
  const warnings = []
  const warn = (message) => warnings.push(message)
  await exportFile(
    session,
    { path: `${path}.edf`, replace: 'none', sourcePath: path, markFinders: [], warn },
    new Job(),
  )
  expect((await readAll(`${path}.edf`)).values).toEqual({ heart_rate: [60, 61, 62] })
  expect([session.origin, warnings]).toEqual([1, [expect.stringContaining('battery, temperature')]])
})

it('reads a damaged log or refuses it', () =>
  expectReadOrRefused(
    '0.0 2a37 16 3c 0004\n1.0 0x2A5F 00-61-00-40-00\n2.0 2a19 50 # full\n',
    (bytes) => readAll(saved(bytes), { device: 'gatt' }),
    ({ problems, values }, isIntact) => {
      expect(problems.filter((problem) => !/^Line \d+: /.test(problem))).toEqual([])
      if (isIntact) expect(values).toEqual({ heart_rate: [60], rr: [1000], spo2: [97], pulse: [64], battery: [80] })
    },
  ))
