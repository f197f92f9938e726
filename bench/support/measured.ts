import { readFileSync } from 'node:fs'
import { importFile } from '@main/formats/import-file'
import { chooseChannel } from '@main/hosts/cli/input'
import { Measurement, withMeasurement } from '@main/features/measuring/measurement'
import { Job } from '@main/system/job'
import type { Method } from '@shared/analysis/method'

/** The marks that `analyze` finds in a file, in seconds. */
export async function marksIn(path: string, method: Method, channelName?: string, rate?: number): Promise<number[]> {
  const session = await importFile(path, { rate })
  try {
    const measurement = new Measurement(session, chooseChannel(session, channelName, method.role), method)
    return await withMeasurement(measurement, new Job(), () =>
      Array.from(measurement.markTimes(), (time) => time - session.origin),
    )
  } finally {
    session.close()
  }
}

/** One column of a plain file of labels, without its heading and empty cells. */
export const numbersIn = (path: string, column = 0): number[] =>
  readFileSync(path, 'utf8')
    .split('\n')
    .map((line) => parseFloat(line.split(',')[column]))
    .filter(Number.isFinite)
