import { firstSpan } from '@shared/model/first-span'
import { expect, it } from 'vitest'

const signal = (role: string, sampleRate: number | null) => ({ role, sampleRate })

it.each([
  ['a board that has sent nothing', [], undefined, 10],
  ['half an hour of ECG', [signal('ecg', 360)], 1806, 10],
  ['breathing', [signal('resp', 125), signal('none', 125)], 480, 60],
  ['breathing beside an ECG', [signal('resp', 125), signal('ecg', 125)], 480, 10],
  ["a cuff's run", [signal('pressure', 200)], 140, 140],
  ['a day of pressure', [signal('pressure', 200)], 86_400, 60],
  ['a short file', [signal('ecg', 500)], 12, 12],
  ['a thermometer', [signal('none', 1)], undefined, 60],
  ['a reading every ten minutes', [signal('none', 1 / 600)], 1e6, 32_400],
  ['a fast converter', [signal('none', 8000)], undefined, 10],
  ['sound', [signal('none', 44_100)], 60, 2],
])('suits %s', (_, signals, length, span) => expect(firstSpan(signals, length)).toBe(span))
