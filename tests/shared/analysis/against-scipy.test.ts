import { execFileSync } from 'node:child_process'
import { DisplayFilter } from '@shared/analysis/display-filter'
import { Welch } from '@shared/analysis/spectrum'
import { expect, it } from 'vitest'
import { syntheticEcg } from '../../support/signals'
import { describeWith, findTool } from '../../support/suites'

const SCRIPT = `
import json, sys
import numpy as np
from scipy import signal
results = []
for case in json.load(sys.stdin):
    x, rate, high, low, mains = np.array(case['values']), case['rate'], case['highPassHz'], case['lowPassHz'], case['notchHz']
    parts = []
    if high: parts.append(signal.butter(1 if high < 0.1 else 2, high, 'highpass', fs=rate, output='sos'))
    if low: parts.append(signal.butter(2, low, fs=rate, output='sos'))
    if mains: parts.append(signal.tf2sos(*signal.iirnotch(mains, 15, fs=rate)))
    sos = np.vstack(parts)
    filtered, _ = signal.sosfilt(sos, x, zi=signal.sosfilt_zi(sos) * x[0])
    results.append({'filtered': filtered.tolist(), 'density': signal.welch(x, rate, nperseg=256)[1].tolist()})
print(json.dumps(results))
`
const CASES = [
  { rate: 100, highPassHz: 0.5, lowPassHz: 40, notchHz: null },
  { rate: 360, highPassHz: 0.5, lowPassHz: 40, notchHz: 60 },
  { rate: 500, highPassHz: 0.05, lowPassHz: 150, notchHz: 50 },
  { rate: 8000, highPassHz: 0.05, lowPassHz: 150, notchHz: null },
  { rate: 250, highPassHz: null, lowPassHz: 15, notchHz: 50 },
] as const

describeWith(['scipy'], 'filters and the spectrum', () => {
  it('give the values that scipy gives', () => {
    const cases = CASES.map((one) => ({ ...one, values: [...syntheticEcg(4, one.rate).values.map((mv) => mv + 3)] }))
    const output = execFileSync(findTool('scipy'), ['-c', SCRIPT], { input: JSON.stringify(cases), maxBuffer: 2 ** 26 })
    const expected = JSON.parse(output.toString())
    cases.forEach(({ rate, values, ...settings }, number) => {
      const { filtered, density } = expected[number]
      const ours = new Float64Array(values)
      const filter = new DisplayFilter(settings, rate)
      for (let at = 0; at < ours.length; at += 37) filter.apply(ours.subarray(at, at + 37))
      expect(Math.max(...ours.map((value, at) => Math.abs(value - filtered[at])))).toBeLessThan(1e-8)

      const welch = new Welch(rate, 256)
      welch.push(new Float64Array(values))
      const errors = welch.result()?.density.map((value, bin) => Math.abs(value / density[bin] - 1)) ?? [Infinity]
      expect(errors).toHaveLength(density.length)
      expect(Math.max(...errors)).toBeLessThan(1e-8)
    })
  })
})
