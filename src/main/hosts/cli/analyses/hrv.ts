import { type Hrv, HrvMeter, hrvRows } from '@shared/analysis/hrv'
import { UserError } from '@shared/util/errors'
import { formatNumber } from '@shared/util/format'
import { importFile } from '../../../formats/import-file'
import { methodFor } from '../../../measuring/methods'
import type { Channel } from '../../../recording/channel'
import type { Session } from '../../../recording/session'
import { addInputFlags, chooseChannel, type InputFlags, openOptionsFrom, withProgress } from '../input'
import type { CliCommand } from '../main'
import { print, printJson, table, warn } from '../output'

const INTERVAL_NAME = /^(rr|r-r|nn|ibi|ppi)|interval/i
// No heart beats this fast in ms, or this slowly in seconds.
const LEAST_MEAN_MS = 10
const LONGEST_MS = 60_000

function intervalChannel(session: Session, wanted: string | undefined): Channel {
  const named = wanted === undefined ? session.channels.find(({ name }) => INTERVAL_NAME.test(name)) : undefined
  const channel = named ?? chooseChannel(session, wanted)
  if (methodFor(channel.role) && !INTERVAL_NAME.test(channel.name))
    throw new UserError(`${channel.name} is a signal, not a list of intervals. Use "analyze ${channel.role}".`)
  if (!named && wanted === undefined && session.channels.length > 1)
    warn(`The file has several columns, and ${channel.name} was read. Choose another with --channel.`)
  return channel
}

function variability(channel: Channel): Hrv {
  const inSeconds = /^s(ec(onds?)?)?$/i.test(channel.unit)
  const meter = new HrvMeter()
  for (const { index, values } of channel.blocks()) {
    values.forEach((value, at) => {
      const ms = inSeconds ? value * 1000 : value
      if (ms <= 0 || ms > LONGEST_MS)
        throw new UserError(`Interval ${index + at + 1} is ${ms} ms. It must be above 0 and at most ${LONGEST_MS}.`)
      meter.add(ms)
    })
  }
  const hrv = meter.result()
  if (hrv.meanNN === null) throw new UserError('The file holds no intervals.')
  if (hrv.meanNN >= LEAST_MEAN_MS) return hrv
  throw new UserError(
    `The intervals average ${formatNumber(hrv.meanNN, 3)}, which is no time in ms. If they are seconds, head the column "RR [s]".`,
  )
}

export default ((analyze) => {
  addInputFlags(analyze.command('hrv <FILE>').description('measure the variability of a file of intervals in ms'))
    .option('--json', 'print JSON')
    .action(async (path: string, flags: InputFlags & { json?: boolean }) => {
      // Intervals have no sample rate. Any stated one keeps the reader from asking for it, or from mending uneven times.
      const options = openOptionsFrom({ ...flags, rate: 1 })
      const session = await withProgress('Reading', (job) => importFile(path, options, { job }))
      try {
        session.warnings.forEach(warn)
        const hrv = variability(intervalChannel(session, flags.channel))
        await (flags.json ? printJson(hrv) : print(table(hrvRows(hrv))))
      } finally {
        session.close()
      }
    })
}) satisfies CliCommand
