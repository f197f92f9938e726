import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Random } from '@shared/util/random'
import { tempFolder } from './clean-up'

/** A table of seeded noise on a 50 Hz hum, twice: as `ecg` and as `aux`. `delay` is seconds of zeros before it. */
export function noiseTable({
  name = 'before.csv',
  folder = tempFolder(),
  rate = 500,
  seconds = 20,
  delay = 0,
  size = 1,
  hum = 0,
  heading = 'time (s),ecg (mV),aux (mV)',
} = {}) {
  const random = new Random(5)
  const rows = Array.from({ length: (delay + seconds) * rate }, (_, at) => {
    const time = at / rate
    const value = at < delay * rate ? 0 : size * random.gaussian() + hum * Math.sin(100 * Math.PI * time)
    return [time.toFixed(6), value.toFixed(8), (5 + value).toFixed(8)].join()
  })
  const path = join(folder, name)
  writeFileSync(path, [heading, ...rows, ''].join('\n'))
  return path
}
