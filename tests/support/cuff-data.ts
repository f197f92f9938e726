import { readdirSync } from 'node:fs'
import { importFile } from '@main/formats/import-file'
import { CuffChannel } from '@main/features/pressure/oscillometry/cuff-channel'
import { Job } from '@main/system/job'
import { oscillometryOptions } from '@shared/analysis/pressure/oscillometry/result'
import { dataPath } from './data'

/** The deflations whose names give the reference pressures. */
export const referenceRecords = () =>
  readdirSync(dataPath('cuff')).flatMap((name) => {
    const match = /^rec.*_(\d+)-(\d+)/.exec(name)
    return match ? [{ name, systolic: Number(match[1]), diastolic: Number(match[2]) }] : []
  })

/** Measures a public recording by both methods, with the scale that its set publishes. */
export async function measureRecord(name: string, addedMmHg = 0) {
  const [column, gain, offset] = name.startsWith('rec') ? [1, 400, 40] : [0, 937.58, -0.71 * 937.58]
  const session = await importFile(dataPath('cuff', name), {})
  try {
    const channel = session.channels[column]
    channel.setup = { unit: 'mmHg', gain, offset: offset + addedMmHg }
    const cuff = await CuffChannel.scan(channel, new Job())
    const by = (method: string) => cuff.measure(cuff.cycles.at(-1), oscillometryOptions.parse({ method }))
    return { ratio: by('ratio'), s: by('s') }
  } finally {
    session.close()
  }
}

export function meanAndDeviation(values: number[]) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length
  return {
    mean,
    deviation: Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1)),
  }
}
