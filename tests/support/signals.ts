import { Session } from '@main/recording/session'
import type { ChannelSpec } from '@shared/model/channel'
import { Random } from '@shared/util/random'
import { sampled } from './marks'

export interface EcgShape {
  heartRate?: number
  noise?: number
  tWave?: number
  /** Stretches the QRS complex. */
  width?: number
}

/** An ECG of Gaussian waves, 1 high, and the true times of its R peaks. */
export function syntheticEcg(seconds: number, rate: number, shape: EcgShape = {}) {
  const { heartRate = 72, noise = 0.015, tWave = 0.3, width = 1 } = shape
  const random = new Random(7)
  const slow = Math.min(1.2, Math.sqrt(75 / heartRate))
  const waves = [
    [-0.16 * slow, 0.15, 0.022],
    [-0.03 * width, -0.1, 0.008 * width],
    [0, 1, 0.011 * width],
    [0.035 * width, -0.2, 0.009 * width],
    [0.26 * slow, tWave, 0.045 * slow],
  ]
  const values = sampled(seconds, rate, (time) => 0.1 * Math.sin(1.6 * time) + noise * random.gaussian())
  const beats: number[] = []
  for (let beat = 0.3; beat < seconds - 0.1; beat += (60 / heartRate) * (1 + 0.04 * Math.sin(beats.length))) {
    beats.push(beat)
    for (const [delay, height, spread] of waves) {
      const end = Math.min(values.length, (beat + delay + 5 * spread) * rate)
      for (let at = Math.max(0, Math.ceil((beat + delay - 5 * spread) * rate)); at < end; at++)
        values[at] += height * Math.exp(-0.5 * ((at / rate - beat - delay) / spread) ** 2)
    }
  }
  return { values, beats }
}

/** Impedance that peaks half-way through each breath, with a cardiac ripple and a drift. */
export function syntheticBreathing(seconds: number, rate: number, breathRate = 15) {
  const random = new Random(3)
  const breath = (time: number) => Math.sin((Math.PI * time * breathRate) / 60) ** 4
  return sampled(
    seconds,
    rate,
    (time) => 500 + breath(time) + 0.05 * Math.sin(7.5 * time) + 0.004 * time + 0.02 * random.gaussian(),
  )
}

/** A session with one empty channel. The caller closes it. */
export function sessionWith(spec: Partial<ChannelSpec> = {}) {
  const session = new Session()
  const source = session.addImport('test')
  const writer = source.channel({ name: 'ecg', unit: 'mV', ...spec })
  return { session, source, writer, channel: session.channels[0] }
}
